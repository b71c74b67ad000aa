// Copilot CLI. It gives its tools Claude Code's names, but not their fields.
//
// Its allow overrides the user's own deny rules, and it does not tell the mode, so the defaults approve only reading.

import type { Fields } from "../../base/json.ts";
import type { ToolFile } from "../../judge/model/request.ts";
import { fileRead, filesPatched, filesSearched, fileWritten, shellUse, toolUse } from "../calls.ts";
import { permissionReply } from "../messages.ts";
import { optionalText, requiredText, toolInputOf } from "../payload.ts";
import { type Adapter, usualMoment } from "./adapter.ts";

function filesOf(tool: string, input: Fields): ToolFile[] | undefined {
  if (tool === "Read") return fileRead(requiredText(input, "path"));
  if (tool === "Write") return fileWritten(requiredText(input, "path"), optionalText(input, "file_text"));
  if (tool === "Edit") {
    const patch = optionalText(input, "input") ?? optionalText(input, "patch");
    const edited = patch === undefined || "path" in input ? [requiredText(input, "path")] : [];
    return [
      ...filesPatched(patch ?? ""),
      ...edited.flatMap((path) => fileWritten(path, optionalText(input, "new_str"))),
    ];
  }
  if (tool !== "Grep") return undefined;
  const paths = [input.paths ?? [], input.path ?? []].flat().map((path) => String(path) || ".");
  return filesSearched(paths.length > 0 ? paths : ["."], optionalText(input, "pattern"), optionalText(input, "glob"));
}

export const copilot: Adapter = {
  client: "copilot",
  title: "Copilot CLI",
  obeys: ["ask", "allow"],
  // Another host that was started from Copilot's shell inherits the variable, but names its transcript in each call.
  recognises: (payload, env) =>
    env.COPILOT_CLI === "1" &&
    "timestamp" in payload &&
    "hook_event_name" in payload &&
    !("tool_name" in payload && "transcript_path" in payload),
  momentOf: usualMoment,
  startOf: (env) => env.COPILOT_PROJECT_DIR,
  useOf(payload, cwd) {
    const tool = requiredText(payload, "tool_name");
    // A patch comes as bare text.
    const input = typeof payload.tool_input === "string" ? { patch: payload.tool_input } : toolInputOf(payload);
    if (tool !== "Bash") return toolUse(tool, input, cwd, filesOf(tool, input));
    const background = input.mode === "async" || input.detach === true;
    return { ...shellUse(requiredText(input, "command"), cwd), background };
  },
  reply: permissionReply,
};
