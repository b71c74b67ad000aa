// Reads JavaScript for Node, Bun and Deno: proves a small subset harmless, and reports what other code is seen to do.
//
// The text is tokenised once. subset.ts then tries to prove that it only computes, prints, and reads and writes named
// files, which is the only way to an approval.
// If that fails, the tokens are searched for calls of known functions, so that the
// guards can see deletes, writes and commands. That search may miss anything, and so can only make a verdict stricter.
//
// Example: `console.log(require("./package.json").version)` is harmless and reads one file. `fs.rmSync("a")` is not
// harmless, and deletes `a`.

import { ANY, isInert } from "../../base/text/holes.ts";
import { type CodeCall, collect, type Language } from "../scripting/effects.ts";
import { Values } from "../scripting/values.ts";
import { CodeFindings, oneOf, TEMPLATE, type Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { proveNode } from "./subset.ts";
import { tokeniseJavaScript } from "./tokenise.ts";

const removes = oneOf("rm rmdir unlink");
const removesTree = oneOf("rimraf emptyDir");
const writes = oneOf("writeFile appendFile createWriteStream truncate writeTextFile outputFile writeJson");
const reads = oneOf("readFile createReadStream readTextFile readJson");
const queries = oneOf("query execute run prepare raw unsafe $executeRawUnsafe $queryRawUnsafe");
const evaluates = oneOf("eval Function runInThisContext runInNewContext");
const fetches = oneOf("fetch atob axios https http gunzipSync inflateSync");

/** Whether the options, the second argument, may switch `recursive` on. */
function isRecursive({ values: { tokens }, args: [, options] }: CodeCall): boolean {
  if (options === undefined) return false;
  if (tokens.word(options) !== "{") return tokens.isName(options) && tokens.word(options + 1) === ")";
  const isOn = (item: number): boolean => tokens.list[item]?.text === "recursive" && tokens.word(item + 2) !== "false";
  return tokens.items(options).some((item) => isOn(item) || tokens.word(item) === "...");
}

/** What the method named at `at` is called on: a name, or the module in `require("fs").rm`. */
function ownerOf(tokens: Tokens, at: number): string {
  const before = tokens.word(at - 2);
  return before === ")" ? (tokens.string(at - 3) ?? before) : before;
}

function record(word: string, call: CodeCall): "evaluates" | undefined {
  const { values, at, found } = call;
  const { tokens } = values;
  const isMethod = tokens.word(at - 1) === ".";
  const owner = isMethod ? ownerOf(tokens, at) : "";
  const name = word === "sync" ? owner : word.replace(/Sync$/, "");
  if (word === "$" && tokens.word(at + 1) === TEMPLATE) found.runs.push(values.text(at + 1));
  if (word === "eval" && tokens.follows(at - 2, "then", "(")) return "evaluates";
  if (tokens.word(at + 1) !== "(" || tokens.word(at - 1) === "function") return;

  if (evaluates(word)) return "evaluates";
  if (removes(name)) call.delete([call.text(0)], name !== "unlink" && isRecursive(call));
  else if (name === "remove" && owner === "Deno") call.delete([call.text(0)], isRecursive(call));
  else if (removesTree(name) || (name === "remove" && /^fs/.test(owner))) call.delete([call.text(0)], true);
  else if (writes(name) || (name === "write" && owner === "Bun")) found.writes.push(call.text(0));
  else if (reads(name) || (name === "file" && owner === "Bun")) found.reads.push(call.text(0));
  else if (word === "openSync") call.open(call.text(0), call.args.length > 1 ? call.text(1) : "r");
  else if (name === "copyFile" || name === "cp" || name === "rename") {
    (name === "rename" ? found.writes : found.reads).push(call.text(0));
    found.writes.push(call.text(1));
  } else if (name === "spawn" || name === "execFile") {
    const words = values.list(call.args[0]) ?? [call.text(0), ...(values.list(call.args[1]) ?? [])];
    // A program's name holds a space only when the `shell` option is set.
    if (words[0]?.includes(" ")) found.runs.push(words.join(" "));
    else call.start(call.positional.length > 1 && words.length === 1 ? [...words, ANY] : words);
  } else if (word === "execSync" || (word === "exec" && /^(?:|cp|(?:node:)?child_?[pP]rocess|shell)$/.test(owner))) {
    found.runs.push(call.text(0));
  } else if (isMethod && (queries(word) || word === "exec")) call.query();
}

const JAVASCRIPT: Language = { values: (code) => new Values(tokeniseJavaScript(code)), call: record, fetches };

export function readNode(code: string): CodeSummary {
  const tokens = tokeniseJavaScript(code);
  const proved = isInert(code) ? proveNode(tokens) : undefined;
  if (proved) return proved;
  const found = new CodeFindings();
  collect(JAVASCRIPT, new Values(tokens), found);
  const unknownImport = /\b(?:from|require\(|import\(?)\s*["'](?!(?:node:)?(?:fs|path)\b)([^"'\n]{1,200})["']/.exec(
    code,
  )?.[1];
  return { ...found.summary(false), ...(unknownImport && { unknownImport }) };
}
