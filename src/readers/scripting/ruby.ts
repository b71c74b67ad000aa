// Reports what Ruby code is seen to do. None of it counts as harmless.

import { isKnown } from "../../base/text/holes.ts";
import { CodeFindings, oneOf } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { type CodeCall, collect, type Language } from "./effects.ts";
import { type Lexicon, tokeniseLoosely } from "./loose.ts";
import { Values } from "./values.ts";

const LEXICON: Lexicon = {
  name: /[$@]{0,2}[A-Za-z_]\w*[?!]?|\$./y,
  quote: /%[qQwWxr][^\w\s]/y,
  field: /#\{[^{}]*\}/g,
};

const MAY_PRINT = /print|put[sc]|write|display|<<|\bpp?\b|stdout|\$>|eval|send|load|require|system|exec|dump/i;

const removesTree = oneOf("rm_rf rm_r rmtree remove_dir remove_entry remove_entry_secure");
const removesFile = oneOf(`File.delete File.unlink Dir.rmdir Dir.delete Dir.unlink FileUtils.rm FileUtils.rm_f
  FileUtils.remove FileUtils.remove_file FileUtils.rmdir FileUtils.safe_unlink`);
const starts = oneOf(`.system .exec .spawn Kernel.system Kernel.exec Kernel.spawn Process.spawn Open3.capture2
  Open3.capture2e Open3.capture3 Open3.popen2 Open3.popen3`);
const evaluates = oneOf("eval instance_eval class_eval");
const fetches = oneOf("HTTP URI decode64 strict_decode64 urlsafe_decode64 unpack unpack1");

function record(name: string, call: CodeCall): "evaluates" | undefined {
  const { values, at, found } = call;
  const isMethod = values.tokens.word(at - 1) === ".";
  const full = `${isMethod ? values.tokens.word(at - 2) : ""}.${name}`;
  if (evaluates(name)) return "evaluates";
  if (removesTree(name)) call.delete(isMethod && call.args.length === 0 ? [values.receiver(at)] : call.texts, true);
  else if (removesFile(full)) call.delete(call.texts, false);
  else if (starts(full) && call.args.length > 0) call.system();
  else if (full === "IO.popen") found.runs.push(values.command(call.args[0]));
  else if (/^(?:File|IO)\.(?:write|binwrite|truncate)$/.test(full)) found.writes.push(call.text(0));
  else if (/^(?:File|IO)\.(?:read|binread|readlines|foreach)$|\.load_file$/.test(full)) found.reads.push(call.text(0));
  else if (/^File\.(?:open|new)$/.test(full)) call.open(call.text(0), call.positional.length > 1 ? call.text(1) : "r");
  else if (/^FileUtils\.(?:cp|cp_r|mv)$|^File\.rename$/.test(full)) {
    (name.startsWith("cp") ? found.reads : found.writes).push(call.text(0));
    found.writes.push(call.text(1));
  } else if (isMethod && /^(?:execute|exec|query)$/.test(name)) call.query();
}

const RUBY: Language = { values: (code) => new Values(tokeniseLoosely(code, LEXICON)), call: record, fetches };

export function readRuby(code: string): CodeSummary {
  const found = new CodeFindings();
  collect(RUBY, RUBY.values(code), found);
  const summary = found.summary(false);
  return isKnown(code) && !MAY_PRINT.test(code) ? { ...summary, printsNothing: true } : summary;
}
