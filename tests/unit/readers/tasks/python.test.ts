// What the scripts of Python's runners run, and when more may run than is shown.

import { table } from "./table.ts";

table("pdm", [
  ["[tool.pdm.scripts]\npre_t = 'a'\nt = 'x ; y'", "t -v", ["a", "x ';' y -v"]],
  ["[tool.pdm.scripts]\nt = {call = 'a.b:c'}", "t", ["python -m a.b"]],
  ["[tool.pdm.scripts]\nt = {call = 'os:system(\"a\")'}", "t", "partial"],
  ["[tool.pdm.scripts]\nt = {composite = ['t']}", "t", []],
  ["[tool.pdm.scripts]\nt = 'x'", "u", "absent"],
  ["[tool", "t", "unparsed"],
]);

table("hatch", [
  ["[tool.hatch.envs.default.scripts]\nt = ['u -a', 'y {args:b}']\nu = 'x'", "t", ["x -a", "y b"]],
  ["[tool.hatch.envs.default.scripts]\nt = 'x {env:A}'", "t", "partial"],
  ["[tool.hatch.envs.default]\nscripts.t = 'x'\noverrides.platform.linux.scripts = ['t=y']", "t", "partial"],
]);

table("pipenv", [
  ["[scripts]\nt = 'x ; y'", "t -v", ["export API_TOKEN=\"$API_TOKEN\"\nx ';' y -v"]],
  ["[scripts]\nt = 'x'", "u", "absent"],
]);

table("poe", [
  ["[tool.poe.tasks]\nu = '''x\n  -a'''\nt = ['u', {shell = 'y | z'}]", "t", ["x -a", "y | z"]],
  [
    "[tool.poe.tasks]\nu = 'x'\nt = {cmd = 'y', deps = ['u'], cwd = 'd', env = {A = 'b'}}",
    "t -v",
    ["x", "d: export A=b\ny -v"],
  ],
  ["[tool.poe.tasks]\nt = {expr = '1'}", "t", "partial"],
  ["[tool.poe.tasks]\nt = {shell = 'x', interpreter = 'python'}", "t", "partial"],
  ["[tool.poe.tasks]\nt = ['gone']", "t", "partial"],
]);

table("taskipy", [
  [
    "[tool.taskipy.tasks]\npre_t = 'x'\nt = {cmd = 'y {a}', use_vars = true}\n[tool.taskipy.variables]\na = 'b'",
    "t -v",
    ["x", "y b -v"],
  ],
  ["[tool.taskipy.tasks]\nt = 'x'\n[tool.taskipy.settings]\nrunner = 'y'", "t", "partial"],
]);

table("pixi", [
  ["[tasks]\nt = 'x'\n[feature.a.target.linux-64.tasks]\nt = 'y'", "t", [".: x", ".: y"]],
  ["[tasks]\nt = 'x {{ a }}'", "t", "partial"],
  ["[activation]\nscripts = ['a.sh']\n[tasks]\nt = 'x'", "t", "partial"],
]);

table("rye", [["[tool.rye.scripts]\nu = ['x', 'a b']\nt = {chain = ['u', 'y']}", "t", ["x 'a b'", "y"]]]);

table("tox", [
  [
    "[tox]\nenvlist = py{1,2}\n[testenv]\ncommands =\n  py2: x {posargs:a}\n  y {envname}",
    "",
    ["y py1", "x a", "y py2"],
  ],
  ["[testenv]\ncommands = x\n[testenv:{t,u}]\nchangedir = d\ncommands = y", "t", ["d: y"]],
  ["[testenv]\ncommands = x {unknown}", "t", "partial"],
  ["[testenv]\ncommands = {[testenv]commands}", "t", "partial"],
  ["[testenv]\ninstall_command = y\ncommands = x", "t", "partial"],
  ["[flake8]\nselect = E", "t", "absent"],
]);

const session = (body: string): string =>
  `import nox\n\n@nox.session(python=["3.12"])\ndef t(session):\n    """A."""\n${body}\n`;

table("nox", [
  [
    session('    session.install("a")\n    session.run(\n"x", "a b", *session.posargs, external=True)'),
    "t-3.12 -v",
    ["x 'a b' -v"],
  ],
  [session('    session.run("x", name)'), "t", "partial"],
  [session("    helper(session)"), "t", "partial"],
  [session("    pass"), "u", "absent"],
]);
