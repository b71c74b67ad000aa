// docs/programs.md: the packs of the built-in policy, and how many programs they know.

import type { BuiltIn } from "../built-in.ts";

/** An approval may stand at any depth of subcommands and conditions. */
const hasApproval = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  (("t" in value && value.t === "approve") || Object.values(value).some(hasApproval));

/** Returns the page's Markdown. */
export function programsPage({ table, text }: BuiltIn): string {
  // A parser that only a pattern names is kept under its file and line.
  const parsed = [...text.matchAll(/^parser:(?!policy\/)(.+?)\t/gm)].map(([, name = ""]) => name);
  const names = [...new Set([...parsed, ...table.programs])];
  const approvable = names.filter((name) => hasApproval([table.parser(name), table.rules("rule", name)]));
  const packs = Object.keys(table.index.packs).sort();
  return `# Known programs

<!-- scripts/docs.ts writes this page from policy/. -->

may-i knows ${names.length} program names, counting aliases, builtins and Python modules. [The defaults](defaults.md) approve
some uses of ${approvable.length}; guards and rules see the rest. \`may-i parse COMMAND\` shows what it knows of one.

Approvals come in _packs_, which you can [drop](defaults.md#approving-less): ${packs.map((pack) => `\`${pack}\``).join(", ")}.
`;
}
