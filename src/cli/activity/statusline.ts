// `may-i statusline` with options, or as a slash command. Without any, src/main.ts answers it from the hook's bundle.

import { sessionStatus, statusInput, statusText } from "../../hosts/claude-code/statusline.ts";
import { type Subcommand, UsageError } from "../common/subcommand.ts";

export const statuslineCommand: Subcommand = {
  usage: "",
  summary: "Print one line of counts for Claude Code's status line",
  run({ operands }, { env, cwd, config, session, slash, json, print }) {
    if (operands.length > 0) throw new UsageError("statusline takes no operand. To set it up: install statusline");
    const status = sessionStatus(env, { cwd, ...(!slash && statusInput()) }, config, session);
    print(json ? JSON.stringify(status) : statusText(status));
    return 0;
  },
};
