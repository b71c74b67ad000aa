// Runs the code that everyday commands need, so that it is compiled by the time the code cache is made.

import { IMAGINARY_PROJECT, imaginaryWorld } from "../../judge/checks/imaginary.ts";
import { judge } from "../../judge/index.ts";
import { openEngine } from "../../system/engine.ts";
import { builtInTable } from "../../system/install/installation.ts";
import type { Environment } from "../../system/io/locations.ts";
import { decisionRecord } from "../../system/log/record.ts";
import { explain } from "../messages.ts";

const COMMANDS = [
  "git status --short && git log --oneline -5 || echo 'no history'",
  "git add -A && git commit -m \"$(cat <<'EOF'\nA message\nEOF\n)\"",
  "cd src; grep -rn --include='*.ts' \"a key\" . 2>/dev/null | head -20",
  "sed -n '1,40p' src/main.ts > /tmp/part.txt",
  "CI=1 npm test -- --run 2>&1 | tail -n 30",
  "find . -name '*.ts' -type f | xargs wc -l",
  'for f in src/*.ts; do cat "$f" $OTHER; done',
  "mkdir -p ~/project/out && rm -rf dist && git push origin main",
];

/** Writes no log, and judges in the imaginary project. */
export function warmUp(env: Environment, config?: string): void {
  const cwd = IMAGINARY_PROJECT;
  // The first look may compile the user's policy. The second finds it cached, as later calls will.
  const engine = openEngine({ env, cwd: "/", config });
  engine.judge({ command: "ls .", cwd: "/" });
  engine.forget();
  const policy = { builtIn: builtInTable(), user: engine.policy.user };
  const world = imaginaryWorld();
  for (const command of COMMANDS) {
    const judged = { tool: "Bash", command, cwd, verdict: judge(policy, world, { command, cwd }), ms: 0 };
    decisionRecord(judged);
    explain(judged);
  }
}
