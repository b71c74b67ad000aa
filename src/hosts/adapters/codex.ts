// Codex. It takes an ask or an allow for a fault of the hook, and its PermissionRequest would lift the sandbox.

import { currentFolder } from "../../system/io/disk.ts";
import { fileRead, filesPatched, shellUse, toolUse } from "../calls.ts";
import { permissionReply } from "../messages.ts";
import { requiredText, toolInputOf } from "../payload.ts";
import { type Adapter, usualMoment } from "./adapter.ts";

export const codex: Adapter = {
  client: "codex",
  title: "Codex",
  obeys: [],
  recognises: (payload) => "turn_id" in payload,
  momentOf: usualMoment,
  // The event's `cwd` is the model's choice, but the hook runs in the session's folder.
  startOf: currentFolder,
  useOf(payload, cwd) {
    const tool = requiredText(payload, "tool_name");
    const input = toolInputOf(payload);
    if (tool === "Bash") return shellUse(requiredText(input, "command"), cwd);
    if (tool === "apply_patch") return toolUse("Edit", input, cwd, filesPatched(requiredText(input, "command")));
    if (tool === "view_image") return toolUse("Read", input, cwd, fileRead(requiredText(input, "path")));
    return toolUse(tool, input, cwd);
  },
  // Any field that it does not know voids the reply.
  reply: permissionReply,
};
