// Holds the ways in which a script finds its own folder against the shells.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused } from "./support.ts";

const test = testWith("bash", "zsh");

const OWN_FOLDER = '$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)';
const script = (...lines) => `#!/usr/bin/env bash\nset -euo pipefail\n${lines.join("\n")}\n`;

for (const folder of [
  OWN_FOLDER,
  '$(cd -- "$(dirname -- "${BASH_SOURCE[0]:-$0}")" &> /dev/null && pwd -P)',
  '$(dirname "$(realpath "${BASH_SOURCE[0]}")")',
  '$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)',
  "${BASH_SOURCE%/*}",
]) {
  for (const command of ["bash tools/a.sh", "./tools/a.sh"]) {
    test(`${command} finds its folder with ${folder}`, () =>
      expectForeseen({ command, files: { "tools/a.sh": script(`d=${folder}`, 'touch "$d/a.ran"') } }, ["tools/a"]));
  }
}

test("a sourced file and its functions have their own folder, and the caller keeps its own", () => {
  const files = {
    "lib/b.sh": `b=${OWN_FOLDER}\nf() { f=${OWN_FOLDER}; }\n`,
    "tools/a.sh": script(". lib/b.sh", "f", `a=${OWN_FOLDER}`, 'touch "$a/a.ran" "$b/b.ran" "$f/f.ran"'),
  };
  return expectForeseen({ command: "bash tools/a.sh", files }, ["lib/b", "lib/f", "tools/a"]);
});

test("a script that runs only when it is not sourced", () => {
  const files = { "a.sh": script('if [[ "${BASH_SOURCE[0]}" == "$0" ]]; then touch a.ran; fi') };
  return expectForeseen({ command: "./a.sh", files }, ["a"]);
});

test("zsh has no BASH_SOURCE, nor has a shell that the script starts", async () => {
  const line = `touch "${OWN_FOLDER}/a.ran"`;
  await expectRefused({ command: "zsh tools/a.sh", files: { "tools/a.sh": line } }, ["a"]);
  await expectRefused({ command: "bash tools/a.sh", files: { "tools/a.sh": `bash -c '${line}'` } }, ["a"]);
});
