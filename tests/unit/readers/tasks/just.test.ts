// What a task of just runs, and when more may run than is shown.

import { ANY } from "../../../../src/base/text/holes.ts";
import { table } from "./table.ts";

table("just", [
  ['d := "a" / "b"\n\n# c\nt: u && v\n  @x {{d}} \\\n    y\n\n  z\nu:\n  1\nv:\n  2', "", ["1", "x a/b y", "z", "2"]],
  ["alias b := t\n[group('g')]\nt a='1' *r:\n  x {{a}} {{ r }}", "b 2 3 4", ["x 2 3 4"]],
  ['t: (u "a") (u "b")\nu $n:\n  x', "t", ["export n=a\nx", "export n=b\nx"]],
  ["t:\n  x\nu:\n  y", "t u", ["x", "y"]],
  ["v := `date`\nt:\n  x", "t", ["date", "x"]],
  ["t:\n  #!/usr/bin/env bash\n  cd a\n  x", "t", ["#!/usr/bin/env bash\ncd a\nx"]],
  ["set shell := ['bash', '-uc']\nexport A := 'b'\nt:\n  x", "t", ["export A=b\nx"]],
  ["t:\n  x", "u", "absent"],
  ["t:\n  #!/usr/bin/env python3\n  x", "t", "partial"],
  ["set shell := ['python3', '-c']\nt:\n  x", "t", "partial"],
  ["set dotenv-load\nt:\n  x", "t", ["export A=b\nx"], { files: { ".env": "A=b" } }],
  ["import 'a.just'\nt:\n  x", "t", "partial"],
  ["v := shell('y', 'a')\nt:\n  x", "t", ["set -- a\ny", "x"]],
  ["t:\n  {{ `cat a` }}", "t", ["cat a", ANY]],
  ["[working-directory: '/']\nt:\n  x", "t", ["/: x"]],
  ["t:\n  {{ if `u` == 'a' { 'x' } else { 'y' } }}", "t", ["u", "x", "y"]],
  ["t:\n  {{ if os() == 'windows' { `x` } else { 'y' } }}", "t", ["y"]],
  ["[linux]\nt:\n  x\n[macos]\nt:\n  y\n[windows]\nt:\n  z", "t", ["x", "y"]],
  ["mod m\nt:\n  x", "t", "partial"],
  ["set dotenv-command := 'y'\nt:\n  x", "t", "partial"],
  ["[newer]\nt:\n  x", "t", "partial"],
  ["t:\n  x {{ newer() }}", "t", "partial"],
  ["a := a\nt:\n  x", "t", "partial"],
  ["t: gone\n  x", "t", "partial"],
  ["t:\n  x", "t --dry-run", "partial"],
]);
