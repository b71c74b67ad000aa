// One user's afternoon with may-i, which any release can be put through. It uses every subcommand that prints JSON.
import { type SandboxOptions, sandbox } from "../../support/sandbox.ts";
import { fieldsPrinted } from "./fields.ts";

const TRANSCRIPT = ["ls", "frob all", "frob all", "git push --force origin main"].map((command, index) =>
  JSON.stringify({
    sessionId: "past",
    message: { content: [{ type: "tool_use", name: "Bash", id: `call-${index}`, input: { command } }] },
  }),
);

const STEPS = [
  ["eval", "npm test && git push --force origin feature"],
  ["eval", "cat README.md"],
  ["parse", "git push -u origin main"],
  ["why"],
  ["why", "frob all"],
  ["suggest"],
  ["log"],
  ["stats"],
  ["replay"],
  ["report", "--output", "report.html"],
  ["allow", "frob all"],
  ["allow", "--once", "frob twice"],
  ["deny", "frob none"],
  ["status"],
  ["revoke"],
  ["trust", "--yes"],
  ["check"],
  ["guards"],
  ["fmt", "--check"],
  ["import", "--dry-run"],
  ["migrate", "--dry-run"],
  ["doctor"],
  ["--version"],
];

/** For each step, its exit status and the fields that it printed. */
export function playSession(options: SandboxOptions = {}) {
  using box = sandbox({
    ...options,
    config: '(rule "yarn" (effect :deny "Use pnpm") (check :deny "yarn"))\n',
    files: {
      "README.md": "# Shop\n",
      "package.json": '{"scripts":{"test":"tsc"}}',
      ".may-i.lisp": '(rule "deploy" (effect :allow))\n',
      "~/.claude/settings.json": '{"permissions":{"allow":["Bash(frobnicate:*)"]}}',
      "~/.claude/projects/shop/past.jsonl": `${TRANSCRIPT.join("\n")}\n`,
    },
  });
  for (const tool_use_id of ["a", "b", "c"]) {
    const tool_input = { command: "frob all" };
    box.hook({ tool_input, tool_use_id });
    box.hook({ hook_event_name: "PermissionRequest", tool_input });
    box.hook({ hook_event_name: "PostToolUse", tool_input, tool_use_id });
  }
  for (const command of ["ls", "git push --force origin main"]) box.hook({ tool_input: { command } });

  const results = STEPS.map((args) => {
    const { status, stdout } = box.run(["--json", ...args]);
    return [args.join(" "), { status, fields: stdout.startsWith("{") ? fieldsPrinted(stdout) : [] }] as const;
  });
  return Object.fromEntries(results);
}
