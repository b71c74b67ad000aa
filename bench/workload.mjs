// The commands and the user's policy that the benchmark runs on.

/** Each with the hook's answer, which is checked so that a fast failure cannot pass for speed. */
export const TYPICAL = [
  ["git status --short && git diff --stat", "allow"],
  ["rg -n 'handler' src | head -20", "allow"],
  ["sed -n '1,80p' src/main.ts", "allow"],
  ["npm test 2>&1 | tail -30", "allow"],
  ["ls -la src", "allow"],
  ["git add -A && git commit -m \"$(cat <<'EOF'\nFix the handler\nEOF\n)\"", "allow"],
  ["find . -name '*.ts' | xargs wc -l", "allow"],
  ["cat > notes.md <<'EOF'\nSome text\nEOF", "allow"],
  ["tool7 sync --all", "allow"],
  ["git push origin topic", "silent"],
  ["rm -rf ~/Documents", "deny"],
];

const repeated = (count, part, glue) => Array.from({ length: count }, (_, n) => part(n)).join(glue);

/** A name, the smaller size, and the command of a given size. */
export const SHAPES = [
  ["1,000 → 10,000 commands in a list", 1000, (count) => repeated(count, (n) => `cat src/f${n}.ts`, "; ")],
  ["100 → 1,000 commands in a pipeline", 100, (count) => repeated(count, (n) => `grep a${n}`, " | ")],
  ["1,000 → 10,000 files as arguments", 1000, (count) => `cat ${repeated(count, (n) => `src/f${n}.ts`, " ")}`],
  ["1,000 → 10,000 variables", 1000, (count) => repeated(count, (n) => `v${n}=${n}`, "; ")],
  [
    "100 kB → 1 MB of heredoc",
    1000,
    (count) => `cat > notes.md <<'EOF'\n${repeated(count, (n) => `${n} `.padEnd(99, "some text "), "\n")}\nEOF`,
  ],
];

/** Rules that every call must look at. */
const GENERAL = [
  '(rule "git" (when (positional "push") (when (flag "tags") (effect :ask "Tags are released"))))',
  '(rule "npm" (when (positional "publish") (effect :deny "CI publishes")))',
  '(rule (regex "^deploy-") (effect :ask "Deploys are reviewed"))',
  '(path (glob "~/Private/**") (effect :deny "These are private"))',
  '(path (glob "**/*.sqlite3") (effect :ask "Live data"))',
];

/** The rest each name a program of their own. */
export function policyOf(rules) {
  const named = (n) => `(rule "tool${n}"
  (cond ((positional (or "sync" "status")) (effect :allow))
        ((and (positional "drop") (flag "force")) (effect :deny "Not by force"))))`;
  return `${GENERAL.join("\n")}\n${repeated(rules - GENERAL.length, named, "\n")}\n`;
}

/** Commands that make may-i look for unsaved work in the folder `unpacked`. */
export const LARGE_FOLDER = {
  files: 100_000,
  commands: ["rm -rf unpacked", "find unpacked -delete", "find . -name '*.txt' -delete"],
};

/** A grants.lisp in which every grant is for the same program, and has a check of its own. */
export const grantsOf = (count) =>
  `(format 1)\n${repeated(
    count,
    (n) =>
      `(grant "frob job${n}" (rule "frob" (when (words "job${n}") (effect :allow))) (check :allow "frob job${n}"))`,
    "\n",
  )}\n`;
