// For work on the built-in policy, straight from its source: runs the checks of the files named, or of all.
// With `--eval`, it judges each line of stdin in the imaginary project instead.

import { readFileSync } from "node:fs";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../src/judge/checks/imaginary.ts";
import { runCheck } from "../src/judge/checks/index.ts";
import { judge } from "../src/judge/index.ts";
import type { Verdict } from "../src/judge/model/verdict.ts";
import { describeProblem } from "../src/policy/syntax/describe.ts";
import { compileBuiltIn } from "./built-in.ts";

const args = process.argv.slice(2);
const files = args.filter((arg) => arg !== "--eval");
const isWanted = ({ file }: { file: string }): boolean =>
  files.length === 0 || files.some((name) => file.startsWith(name));
const { table, checks, errors } = compileBuiltIn();
const policy = { builtIn: table };
const why = ({ guard, reason, part }: Verdict): string => [guard, part, reason].filter(Boolean).join(" · ");

if (args.includes("--eval")) {
  const facts = [":claude-code/permission-mode=acceptEdits"];
  for (const command of readFileSync(0, "utf8").split("\n").filter(Boolean)) {
    const verdict = judge(policy, imaginaryWorld(), { command, cwd: IMAGINARY_PROJECT, facts });
    const { decision, source, activity } = verdict;
    console.log(
      `${source === "default" ? activity : source === "unmatched" ? source : decision}\t${command}\t${why(verdict)}`,
    );
  }
} else {
  const problems = errors.filter(isWanted).map(describeProblem);
  const wanted = checks.filter(isWanted);
  for (const check of wanted) {
    const { met, found, verdict } = runCheck(policy, check);
    const { file, line, expected, command } = check;
    if (!met) problems.push(`${file}:${line}: expected ${expected}, found ${found}: ${command}\n  ${why(verdict)}`);
  }
  console.log([...problems, `${wanted.length} checks, ${problems.length} problems`].join("\n"));
  process.exitCode = Number(problems.length > 0);
}
