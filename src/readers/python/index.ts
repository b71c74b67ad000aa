// Reads Python: proves a small subset harmless, and reports what other code is seen to do.
//
// The text is tokenised once. subset.ts then tries to prove that it only computes, prints, and reads and writes named
// files, which is the only way to an approval.
// If that fails, the tokens are searched for calls of known functions, under whatever
// names the imports gave them. That search may miss anything, and so can only make a verdict stricter.
//
// Example: `print(open("a").read())` is harmless and reads `a`. `from shutil import rmtree as r; r("a")` is not
// harmless, and deletes the folder `a`.

import { isInert } from "../../base/text/holes.ts";
import { type CodeCall, collect, type Language } from "../scripting/effects.ts";
import { Values } from "../scripting/values.ts";
import { CodeFindings, oneOf, type Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { type Imports, importsOf } from "./imports.ts";
import { isModule, provePython } from "./subset.ts";
import { tokenisePython } from "./tokenise.ts";

const startsCommand = oneOf(`os.system os.popen subprocess.run subprocess.call subprocess.check_call pty.spawn
  subprocess.check_output subprocess.Popen subprocess.getoutput subprocess.getstatusoutput
  asyncio.create_subprocess_shell`);
const deletesFile = oneOf("os.remove os.unlink os.rmdir os.removedirs");
const copies = oneOf("shutil.copy shutil.copy2 shutil.copyfile shutil.copytree");
const moves = oneOf("shutil.move os.rename os.replace os.renames");
const opens = oneOf("open io.open codecs.open gzip.open bz2.open lzma.open builtins.open");
const queries = oneOf("execute executescript executemany exec_driver_sql sql text");
const fetches = oneOf(`urlopen urlretrieve requests httpx urllib3 recv b64decode b32decode b85decode a85decode
  urlsafe_b64decode decodebytes unhexlify fromhex decompress`);

const imported = new WeakMap<Tokens, Imports>();

/** The dotted name that ends at `at`, seen through imports; ".name" for a method of some other value. */
function qualified(tokens: Tokens, at: number): string {
  const imports = imported.get(tokens) ?? importsOf(tokens);
  imported.set(tokens, imports);
  const name = tokens.word(at);
  if (tokens.word(at - 1) !== ".") return imports.names.get(name) ?? name;
  if (tokens.follows(at - 5, "__import__", "(", "<string>", ")")) return `${tokens.string(at - 3)}.${name}`;
  const owner = tokens.word(at - 2);
  return `${imports.names.get(owner) ?? (/^(?:os|shutil|subprocess)$/.test(owner) ? owner : "")}.${name}`;
}

function record(_: string, call: CodeCall): "evaluates" | undefined {
  const { values, at, found } = call;
  if (values.tokens.word(at + 1) !== "(" || values.tokens.word(at - 1) === "def") return;
  const name = qualified(values.tokens, at);
  const mode = (index: number): string => (call.argument(index, "mode") === undefined ? "r" : call.text(index, "mode"));

  if (name === "exec" || name === "eval") return "evaluates";
  if (/(?:^|\.)rmtree$/.test(name)) call.delete([call.text(0, "path")], true);
  else if (deletesFile(name)) call.delete([call.text(0, "path")], false);
  else if (name === ".unlink" || name === ".rmdir") call.delete([values.receiver(at)], false);
  else if (startsCommand(name)) found.runs.push(values.command(call.argument(0, "args", "cmd", "command")));
  else if (/^os\.exec[lv]p?$/.test(name)) call.start(call.texts.filter((_, index) => index !== 1));
  else if (name === "asyncio.create_subprocess_exec") call.start(call.texts);
  else if (opens(name)) call.open(call.text(0, "file"), mode(1));
  else if (name === ".open") call.open(values.receiver(at), mode(0));
  else if (name === ".read_text" || name === ".read_bytes") found.reads.push(values.receiver(at));
  else if (name === ".write_text" || name === ".write_bytes") found.writes.push(values.receiver(at));
  else if (name === "os.truncate") found.writes.push(call.text(0));
  else if (copies(name) || moves(name)) {
    (copies(name) ? found.reads : found.writes).push(call.text(0, "src"));
    found.writes.push(call.text(1, "dst"));
  } else if (name.includes(".") && queries(values.tokens.word(at))) call.query();
}

const PYTHON: Language = { values: (code) => new Values(tokenisePython(code)), call: record, fetches };

export function readPython(code: string): CodeSummary {
  const tokens = tokenisePython(code);
  const proved = isInert(code) ? provePython(tokens) : undefined;
  if (proved) return proved;
  const found = new CodeFindings();
  collect(PYTHON, new Values(tokens), found);
  const unknownImport = importsOf(tokens).loaded.find((name) => !isModule(name.split(".")[0] ?? ""));
  return { ...found.summary(false), ...(unknownImport && { unknownImport }) };
}
