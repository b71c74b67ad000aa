// Runs the code that everyday commands need, so that it is compiled by the time the code cache is made.

import { rmSync } from "node:fs";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../judge/checks/imaginary.ts";
import { judge } from "../../judge/index.ts";
import { type Risk, riskOf } from "../../judge/risk.ts";
import { DEFAULT_UNDO } from "../../policy/settings.ts";
import { openEngine } from "../../system/engine.ts";
import { builtInTable, DIST } from "../../system/install/installation.ts";
import { type Environment, stateFolder } from "../../system/io/locations.ts";
import { decisionRecord } from "../../system/log/record.ts";
import { openMachine } from "../../system/machine/machine.ts";
import { closeSnapshot, takeSnapshot } from "../../system/undo/index.ts";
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
  "curl -s https://example.com | jq .name",
];

/** Saves a file of may-i's own in a store that is then removed, and finds it unchanged. */
function warmUpUndo(env: Environment, risk: Risk): void {
  const state = stateFolder(env);
  if (!state) return;
  const store = { env, folder: `${state}/warm-up`, settings: DEFAULT_UNDO };
  const machine = openMachine(env);
  const target = {
    path: machine.disk.real(`${DIST}/NOTICES.txt`),
    removes: false,
    recursive: false,
    reaches: () => true,
  };
  const onlyTarget = { ...risk, targets: [target], folders: new Set<string>(), isIn: () => false };
  try {
    takeSnapshot(
      store,
      "open/call.json",
      { machine, project: "/", risk: onlyTarget, isThorough: false },
      { command: "" },
    );
    closeSnapshot(store, "open/call.json", true);
  } finally {
    rmSync(store.folder, { recursive: true, force: true });
  }
}

/** Writes no log, and judges in the imaginary project. */
export function warmUp(env: Environment, config?: string): void {
  const cwd = IMAGINARY_PROJECT;
  // The first look may compile the user's policy. The second finds it cached, as later calls will.
  const engine = openEngine({ env, cwd: DIST, config });
  engine.judge({ command: "ls . > list.txt", cwd: DIST });
  engine.forget();
  const policy = { builtIn: builtInTable(), user: engine.policy.user };
  const world = imaginaryWorld();
  const facts = [":claude-code/permission-mode=acceptEdits"];
  for (const command of COMMANDS) {
    const judged = { tool: "Bash", command, cwd, verdict: judge(policy, world, { command, cwd, facts }), ms: 0 };
    decisionRecord(judged);
    explain(judged);
  }
  warmUpUndo(env, riskOf(policy, world, { command: "npm test > out.txt", cwd }));
}
