// The verbs in which a parser says what a program does. docs/packs.md gives their meanings.

const PLACE = "remote container elevated clean-env in= env= unset=";
const INPUT = "with= at= or-append several each";

/** Each verb's options. One that ends in "=" takes words, and any other may take a test. */
export const VERBS = {
  reads: "recursive visible tracked unignored packs only= except= pattern=",
  lists: "recursive",
  writes: "recursive append at-start replace output content=",
  creates: "folder",
  deletes: "recursive contents only=",
  "changes-mode": "recursive",
  copies: "into= recursive exactly keeps slash-means-contents",
  moves: "into= exactly keeps",
  links: "into= symbolic relative exactly keeps",
  runs: `${PLACE} ${INPUT} same-shell installed packages=`,
  "runs-shell": `${PLACE} ${INPUT} same-shell errexit args=`,
  "runs-script": `${PLACE} same-shell errexit args=`,
  "runs-file": "",
  "runs-task": "args= packages= file= here or-run optional",
  code: "file query each must-print",
  "sets-env": "",
  chdir: "",
  fact: "",
  sends: "local",
  downloads: "",
  prints: "surely repeats",
  "checks-names": "if-unseen",
  "prints-nothing": "",
  "prints-files": "",
  "prints-lines": "",
  "prints-old-version": "",
  "prints-variables": "",
  "changes-tree": "",
  "checks-out": "from=",
  traces: "",
  tidy: "shelves saves stages commits untracked only=",
  "sets-branch": "",
  "makes-tags": "",
  "sets-git-config": "",
} as const;

export type Verb = keyof typeof VERBS;
