// How many commands a second `eval --batch` judges, start-up included.
import { readFileSync } from "node:fs";
import { MODE, mayI, printTable, timed, whole } from "./measure.mjs";
import { createScene, ROOT } from "./scene.mjs";

/** A corpus's `/home/user` stands for the scratch home. */
function rate(copy, scene, rows) {
  const moved = (text) => text.replaceAll("/home/user", scene.home);
  const lines = rows.map(({ command, cwd = scene.project }) =>
    JSON.stringify({ command: moved(command), cwd: moved(cwd) }),
  );
  const argv = mayI(copy, "eval", "--batch", "--fact", `:claude-code/permission-mode=${MODE}`);
  const { ms, stdout } = timed(argv, scene, `${lines.join("\n")}\n`);
  const answers = stdout.trimEnd().split("\n").length;
  if (answers !== rows.length) throw new Error(`${answers} verdicts for ${rows.length} commands`);
  return (1000 * rows.length) / ms;
}

export function batch({ root, runtimes, baseline, corpus }) {
  const { checks } = JSON.parse(readFileSync(`${ROOT}/dist/checks.json`, "utf8"));
  const [name, rows] = corpus ? ["real commands", corpus] : ["built-in checks", checks];
  const columns = runtimes.map((runtime) => {
    const scene = createScene(`${root}/${runtime.name}-batch`, runtime, { rules: 200 });
    // The better of two runs each, in turns.
    const [a, b, c, d] = [ROOT, baseline.folder, baseline.folder, ROOT].map((copy) => rate(copy, scene, rows));
    return { now: Math.max(a, d), before: Math.max(b, c) };
  });
  printTable([
    [`\`eval --batch\`, ${whole(rows.length)} ${name}`, ...runtimes.map(({ label }) => label)],
    ["may-i", ...columns.map(({ now, before }) => `${whole(now)}/s, ${(now / before).toFixed(2)}×`)],
    [baseline.label, ...columns.map(({ before }) => `${whole(before)}/s, 1.00×`)],
  ]);
}
