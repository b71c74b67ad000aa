// What each form of the policy language means.
import { describe, expect, test } from "bun:test";
import { labelOf } from "../../../../src/cli/common/paint.ts";
import { judgeWith } from "../../../support/judge.ts";

function cases(name: string, policy: string, table: Record<string, string>, options = {}) {
  describe(name, () => {
    const judge = judgeWith(policy);
    for (const [command, label] of Object.entries(table)) {
      test(`${command} → ${label}`, () => expect(labelOf(judge(command, options))).toBe(label));
    }
  });
}

cases(
  "facts gathered through wrappers",
  `(define frozen (and (fact? :via/ssh) (fact? [:ssh/host (regex "(^|@)live-")])))
   (rule "rm" (when frozen (effect :deny "Live hosts are read-only")) :effect (effect :allow))
   (rule "ssh" (positional [:ssh/host *] . (may-i *)) :effect (effect :deny))
   (rule "sudo" (positional . (may-i *)) :effect (effect :deny))`,
  {
    "rm notes.txt": "allow",
    "ssh live-1 sudo rm notes.txt": "deny",
    "ssh -p 22 me@live-1 'cd /srv && rm x'": "deny",
    "ssh dev-1 sudo rm x": "allow",
    'ssh "$HOST" rm x': "ask",
    "ssh $HOST rm x": "ask",
    "ssh dev-1": "deny",
    "ssh dev-1 frobnicate": "unmatched",
    "ssh dev-1 ls": "allow",
    "ssh dev-1 'echo a > /tmp/a'": "unmatched",
    "sudo -u deploy rm x": "allow",
    "rm -rf ~": "deny",
  },
);

cases("the first answer is the rule's", '(rule "x" (when (flag "a") :ask) (when (flag "b") :deny) (flag "c"))', {
  "x -ab": "ask",
  "x -b": "deny",
  "x -c": "allow",
  x: "unmatched",
});

cases("fallbacks", '(rule "x" (flag "a") :effect [:ask "why"]) (rule "y" :effect :deny)', {
  "x -a": "allow",
  x: "ask",
  y: "deny",
});

cases(
  "and, or and not",
  '(rule "x" (and (flag "a") (effect :ask) (effect :deny))) (rule "y" (not (flag "a"))) (rule "z" (not (effect :ask)))',
  { "x -a": "deny", x: "unmatched", y: "allow", "y -a": "unmatched", z: "ask" },
);

cases("positional", '(rule "x" (positional (? "a" "b") (+ (regex "^\\\\d$")) (* "z") "end"))', {
  "x 1 end": "allow",
  "x a b 1 2 z z end more": "allow",
  "x a 1 end": "unmatched",
  "x end": "unmatched",
  'x "$A" end': "unmatched",
});

cases("exact", '(rule "x" (exact "a" *))', {
  "x a b": "allow",
  "x a": "unmatched",
  "x a b c": "unmatched",
  "x a b $C": "unmatched",
});

cases(
  "effects inside positional",
  '(rule "x" (positional "go" (cond ("up" (effect :allow)) ("down" (effect :deny)) (else (effect :ask)))))',
  {
    "x go up": "allow",
    "x go down": "deny",
    "x go left": "ask",
    'x go "$WAY"': "ask",
    "x stay": "unmatched",
  },
);

cases("anywhere and forbidden", '(rule "x" (when (anywhere "-r") :deny) (forbidden "--force"))', {
  "x -rf": "deny",
  "x a": "allow",
  "x --force=true": "unmatched",
  'x "$A"': "ask",
});

cases("flags in any spelling", '(rule "x" (when (flag ["r" "recursive"]) :deny) :effect :allow)', {
  "x -fr": "deny",
  "x --recursive=yes": "deny",
  "x --recur": "deny",
  "x -- -r": "allow",
  "x --recursively": "allow",
  'x "./$A"': "allow",
  "x $A": "ask",
});

cases("parameters", '(rule "x" (when (parameter ["X" "request"] "DELETE") :deny) (parameter ["X" "request"] "GET"))', {
  "x -X GET": "allow",
  "x -XGET": "allow",
  "x --request=DELETE": "deny",
  "x -X GET -X DELETE": "deny",
  "x -X GET -X PUT": "unmatched",
  'x -X "$METHOD"': "ask",
});

cases("only-flags", '(rule "x" (only-flags "a" "all"))', {
  "x -a --all b": "allow",
  "x -ab": "unmatched",
  "x $A": "unmatched",
});

cases("an undeclared option is read both ways", '(rule "x" (when (positional "drop") :deny) (positional "list"))', {
  "x --env a drop": "deny",
  "x --env list": "unmatched",
  "x --env=a list": "allow",
  "x list --all now": "allow",
  "x -a 1 -b 2 -c 3 -d 4 -e 5 -f 6 -g 7 drop": "deny",
});

cases(
  "parsers and bindings",
  `(parser "x" (flags posix) (flag "v") (parameter ["e" "env"] (set #envs)) (positional #host *) (rest #cmd))
   (rule "x" (when (some? #envs "prod") :deny) (when (and (bound? #host) (matches? #host "dev")) (may-i #cmd)))
   (parser "y" (style key-value) (parameter "of" #out)) (rule "y" (every? #out (in :temp)))
   (parser "z" (parameter "run" (many-till ";") #cmd) (style single-dash-long)) (rule "z" (may-i #cmd))
   (parser "u" (style legacy-bundle) (flag "t") (parameter "f" #file)) (rule "u" (and (flag "t") (matches? #file "a")))
   (parser "v" (flags (until "--")) (rest #cmd)) (rule "v" (may-i #cmd))`,
  {
    "x -v dev ls -l": "allow",
    "x -e a -e prod dev ls": "deny",
    "x dev rm -rf ~": "deny",
    "x other ls": "unmatched",
    "y of=/tmp/a": "allow",
    "y of=/etc/a": "unmatched",
    "z -run ls -l \\; -run frobnicate \\;": "unmatched",
    "z -run ls -l \\;": "allow",
    "u tf a": "allow",
    "u xf a": "unmatched",
    "v a -b -- ls": "allow",
    "v a ls": "unmatched",
  },
);

cases(
  "a wrapper that only a rule knows",
  '(rule "wrap" (positional . (may-i *)) :effect :ask) (rule "run" (parameter "c" (may-i *)))',
  {
    "wrap ls -l": "allow",
    "wrap rm -rf ~": "deny",
    "wrap frobnicate": "unmatched",
    wrap: "ask",
    "run -c 'ls; rm -rf ~'": "deny",
    "run -c 'ls | wc'": "allow",
  },
);

cases(
  "effects in a user's parser",
  '(parser "zap" (rest #files) (deletes #files :recursive)) (rule "zap" :effect :allow)',
  {
    "zap dist": "allow",
    "zap ~": "deny",
  },
);

cases(
  "path rules",
  `(path (glob "docs/**") (when (access :write) :deny)) (path (glob "**/*.pem") :effect :ask)
   (path (glob "~/Documents/**") (access :write)) (rule "cat" :effect :allow)`,
  {
    "echo a > docs/a": "deny",
    "cd docs && echo a > ../src/../docs/a": "deny",
    "cat docs/guide.md": "allow",
    "cat cert.pem": "ask",
    'echo a > "$FILE"': "ask",
    "echo a > ~/Documents/a": "allow",
    "echo a > documents/a": "allow",
    "cat a > ~/a": "unmatched",
  },
);

cases(
  "variables",
  `(safe-env-vars "STAGE" "PATH") (env "TRACE" :effect :allow) (env "LD_PRELOAD" (when (scope prefix) :allow))
   (env "INTERNAL" :effect :deny) (rule "x" (positional "dev"))`,
  {
    "STAGE=a ls": "allow",
    "x $STAGE": "allow",
    "x $OTHER": "unmatched",
    "PATH=. ls": "unmatched",
    "TRACE=1 ls": "allow",
    "LD_PRELOAD=a ls": "allow",
    "export LD_PRELOAD=a": "unmatched",
    "echo $INTERNAL": "deny",
  },
  { env: { STAGE: "dev", OTHER: "dev" } },
);

cases(
  "programs named by a path",
  '(rule "x" :effect :allow) (rule "y" :effect :deny) (rule "./bin/tool" :effect :allow)',
  {
    "/usr/bin/x": "allow",
    "./x": "unmatched",
    "./y": "deny",
    "bin/tool": "allow",
    "cd bin && ./tool": "allow",
    "cd /tmp && ./bin/tool": "unmatched",
    $PROGRAM: "ask",
  },
);

cases(
  "facts of may-i's own",
  '(rule "x" (and (fact? [:git/branch "feature"]) (fact? [:cwd (in :project)]) (fact? :ci) (fact? [:team "web"])))',
  { x: "allow", "cd /tmp && x": "unmatched" },
  { env: { CI: "true" }, facts: [":team=web"] },
);

cases("a word is in the place that it leads to", '(rule "x" (when (positional (in :secret)) :deny) :effect :allow)', {
  "x .env": "deny",
  "x README.md": "allow",
});

cases("defaults off", "(defaults :off)", { ls: "unmatched", "rm -rf ~": "deny", "may-i why": "allow" });
cases("one pack off", '(defaults :off "unix")', { ls: "unmatched", "echo a": "allow" });
cases("unmatched as a denial", "(unmatched :deny)", {
  frobnicate: "deny",
  ls: "allow",
  "cat .env; frobnicate": "deny",
});
cases("guard settings", '(guard "delete-tree" :ask) (guard "secret-files" :off) (guard "delete-any-tree" :deny)', {
  "cat .env": "unmatched",
  "rm -r dist": "deny",
});
