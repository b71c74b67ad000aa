// The readers for sed, awk, jq and yq.

import { ANY, NUMBER } from "../../../src/base/text/holes.ts";
import { table } from "./table.ts";

table("sed", {
  harmless: ["1,20p", `${NUMBER},$p`, "s/a/w b/g", "/x/{n;d}", ":a;N;$!ba;s/\\n/ /g", "1a w file", "y/ab/cd/"],
  reads: [["1r notes.txt", "notes.txt"]],
  refused: ["s/a/b", ":a#;w out", "s/[/]/w x/", `s/a/${ANY}/`, "k"],
  effects: [
    ["s/a/b/w out", { writes: ["out"] }],
    ["1{p;W out\n}", { writes: ["out"] }],
    ["1e ls", { runs: ["ls"] }],
    ["s/a/b/e", { runs: [ANY] }],
  ],
});

table("awk", {
  harmless: [
    "{print $1}",
    "$3 > 5 {n++} END {print n / 2}",
    '/a|b/ {print "system(x) > y"}',
    "{print ($1 > 2)}",
    '{print "x" > "/dev/stderr"}',
  ],
  refused: [
    'BEGIN {print ENVIRON["KEY"]}',
    'BEGIN {ARGV[1] = ".env"}',
    '@load "x"',
    '{print > "/dev/stderr" $1}',
    '{if (1) /"/; system("x"); /"/}',
    `{print "${ANY}"}`,
  ],
  effects: [
    ['{system("rm " $1)}', { runs: [`rm ${ANY}`] }],
    ['{print | "sh"}', { runs: ["sh"] }],
    ['BEGIN {"date" | getline d}', { runs: ["date"] }],
    ['{printf("%s", $1) > "out"}', { writes: ["out"] }],
    ['{print $1,\n $2 > "out"}', { writes: ["out"] }],
    ['{print ($1\n) > "out"}', { writes: ["out"] }],
    ['BEGIN {getline x < ".env"}', { reads: [".env"] }],
  ],
});

table("jq", {
  harmless: [".items[] | select(.n > 1) | .env", '{env: .a, b: "\\(.c) env"}', "def f(x): x; f(.) as $v | $v | @csv"],
  refused: ["env", "$ENV.KEY", "{$ENV}", '"\\(env.KEY)"', 'import "a" as a; .', "# \\\n.", "unknown", `.${ANY}`],
});

table("yq", {
  harmless: [".jobs.build-all.env", ".a | tag"],
  refused: ['load("a")', "strenv(KEY)", '"${KEY}" | envsubst', "eval(.a)", ".a-env"],
});
