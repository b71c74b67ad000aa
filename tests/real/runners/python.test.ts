// Python's runners run what may-i foresaw.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, mark } from "./support.ts";

const PROJECT = '[project]\nname = "a"\nversion = "1"\n';
const env = { PDM_CHECK_UPDATE: "0", PDM_USE_VENV: "0" };

const FORESEEN: [command: string, files: Record<string, string>, ran: string[]][] = [
  [
    "pdm run test given.ran",
    {
      "sub/keep": "",
      "pyproject.toml": `${PROJECT}[tool.pdm.scripts]
pre_run = "${mark("run")}"
pre_test = { shell = "true && ${mark("pre")}" }
test = { composite = ["inner {args}", "${mark("plain")}"] }
inner = { cmd = ["touch", "inner.ran"], working_dir = "sub" }
post_test = "touch a ; post.ran"`,
    },
    ["run", "pre", "sub/inner", "sub/given", "plain", "post"],
  ],
  [
    "hatch run lint:check given.ran",
    {
      "pyproject.toml": `${PROJECT}[tool.hatch.envs.default]
skip-install = true
scripts.inherited = "touch {args:none.ran}"
[tool.hatch.envs.lint]
scripts.check = ["inherited added.ran", "- touch plain.ran"]`,
    },
    ["given", "added", "plain"],
  ],
  [
    "hatch run test unused.ran",
    {
      "pyproject.toml": `${PROJECT}[tool.hatch.envs.default.scripts]\ntest = "${mark("a")}"`,
      "hatch.toml": `[envs.default]\ndetached = true\nscripts.test = "${mark("b")}"`,
    },
    ["b"],
  ],
  [
    "tox -e lint -- given.ran",
    {
      "tox.ini": `[tox]
skipsdist = true
[base]
commands = ${mark("base")}
[testenv]
allowlist_externals = touch
commands_pre = ${mark("{envname}")}
commands =
    {[base]commands}
    lint: - touch \\
        {posargs:none.ran}
    !lint: ${mark("other")}`,
    },
    ["lint", "base", "given"],
  ],
  [
    "tox",
    {
      "pyproject.toml": `[tool.tox]\nenv_list = ["lint"]\n[tool.tox.env.lint]\nskip_install = true\nallowlist_externals = ["touch"]\ncommands = [["touch", "a.ran"]]`,
    },
    ["a"],
  ],
  [
    "pixi run test",
    {
      "sub/keep": "",
      "pixi.toml": `[workspace]\nchannels = []\nplatforms = ["linux-64", "linux-aarch64"]
[tasks]\nfirst = { cmd = "${mark("first")}", cwd = "sub" }\ntest = { cmd = "${mark("a")}", depends-on = ["first"] }`,
    },
    ["sub/first", "a"],
  ],
];

for (const [command, files, ran] of FORESEEN) {
  testWith(command.split(" ")[0] as string)(command, () => expectForeseen({ command, files, env }, ran));
}
