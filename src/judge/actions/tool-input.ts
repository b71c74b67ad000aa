// Judges the shell commands, SQL and paths in the input of a tool that the host does not describe.
//
// They are guessed from names, which policy/core/tools.lisp lists. So they may stop a call, but never approve one.

import { absolute, clean, expandHome } from "../../base/paths.ts";
import { fromOutside } from "../../base/text/holes.ts";
import { quote } from "../../base/text/quote.ts";
import { READERS } from "../../readers/index.ts";
import { actionsOf } from "../../shell/index.ts";
import type { Access, Action, FileAccess } from "../../shell/state/actions.ts";
import { locate } from "../../shell/state/files.ts";
import { isListedAs } from "../match/patterns.ts";
import type { JudgeContext } from "../model/context.ts";
import type { ToolRequest } from "../model/request.ts";
import { type Step, stops } from "../model/verdict.ts";
import { knowledgeFrom } from "../programs/knowledge.ts";
import { judgeActions } from "./index.ts";
import type { Frame } from "./steps.ts";

/** No system opens a longer path, though a tool may tidy one first. */
const MAX_PATH = 4096;

type Field = readonly [name: string, value: unknown];

const inWords = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/[^A-Za-z\d]+/g, "_")
    .toLowerCase();

const fieldsOf = (value: unknown): Field[] =>
  typeof value === "object" && value !== null ? Object.entries(value).map(([key, own]) => [inWords(key), own]) : [];

const textsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

export const fromHome = (path: string, { world }: JudgeContext): string => fromOutside(expandHome(path, world.home));

class ToolInput {
  private readonly context: JudgeContext;
  private readonly fields: readonly Field[];
  private readonly cwd: string;
  private readonly fullName: string;
  /** Without its server's. */
  private readonly name: string;

  constructor({ tool, input, cwd }: ToolRequest, context: JudgeContext) {
    this.context = context;
    const outer = fieldsOf(input);
    const wrapped = this.listed("wrapping-field", outer).flatMap(([, value]) =>
      Array.isArray(value) ? [] : fieldsOf(value),
    );
    this.fields = [...outer, ...wrapped];
    this.fullName = inWords(tool);
    this.name = inWords(tool.replace(/^mcp__.*?__/, ""));
    const [folder] = this.texts("folder-field");
    this.cwd = folder ? absolute(cwd, fromHome(folder, context)) : cwd;
  }

  private is(list: string, name: string): boolean {
    return isListedAs(list, name, this.context);
  }

  private listed(list: string, fields = this.fields): Field[] {
    return fields.filter(([name]) => this.is(list, name));
  }

  private texts(list: string): string[] {
    return this.listed(list).flatMap(([, value]) => textsOf(value));
  }

  commands(): Action[] {
    const args = this.listed("arguments-field").flatMap(([, value]) =>
      Array.isArray(value) ? textsOf(value).map(quote) : textsOf(value),
    );
    const lines = this.listed("command-field").flatMap(([name, value]) => {
      const isWords = Array.isArray(value) && name !== "commands";
      return isWords ? textsOf(value).map(quote).join(" ") : textsOf(value);
    });
    if (this.is("terminal-tool", this.name)) lines.push(...this.texts("typed-field"));
    // Text that is not Bash was not plainly a shell command.
    return lines
      .flatMap((line) => actionsOf([line, ...args].join(" "), this.cwd, knowledgeFrom(this.context)))
      .filter((action) => action.kind !== "finding" || action.cause !== "syntax");
  }

  /** Whether its commands run on another machine or in a container, whose files are not this machine's. */
  runsElsewhere(): boolean {
    return this.is("remote-shell-tool", this.name) || this.listed("elsewhere-field").length > 0;
  }

  statements(): Action[] {
    const queries = this.is("database-tool", this.fullName) ? this.texts("query-field") : [];
    return [...this.texts("sql-field"), ...queries].flatMap((text): Action[] => {
      this.context.budget.spend(1 + (text.length >> 4));
      const wipes = READERS.sql?.(fromOutside(text)).wipes;
      return wipes ? [{ kind: "finding", cause: "wipe", reason: wipes }] : [];
    });
  }

  private accessOf(field: string): Access {
    const { name } = this;
    if (this.is("destination-field", field)) return "write";
    if (this.is("sending-tool", name)) return "read";
    if (this.is("moving-tool", name)) return "move";
    if (this.is("deleting-tool", name)) return "delete";
    if (this.is("writing-tool", name) && !this.is("source-field", field)) return "write";
    return this.is("listing-tool", name) ? "list" : "read";
  }

  private accesses(field: string, text: string, isElsewhere: boolean): FileAccess[] {
    const { context, cwd } = this;
    if (
      text === "" ||
      (text.length > MAX_PATH && clean(text).length > MAX_PATH) ||
      /\n|^(?!file:)\w\w+:\/\//.test(text)
    )
      return [];
    const written = fromHome(text.replace(/^file:\/\//, ""), context);
    const access = this.is("address-field", field) ? "read" : this.accessOf(field);
    const removes = access === "delete" || access === "move";
    const [value] = access === "write" ? this.texts("content-field") : [];
    const [destination] = access === "move" ? this.texts("destination-field") : [];
    const onto = destination ? locate(context.disk, cwd, fromHome(destination, context), false)[0] : undefined;
    context.budget.spend(4);
    return locate(context.disk, cwd, written, false, !removes).flatMap((target): FileAccess[] => {
      const type = context.world.type(target.path);
      const looksLocal = written.startsWith("/") || (this.is("sending-tool", this.name) && field.startsWith("file"));
      const isHere = !isElsewhere || this.is("local-field", field) || (looksLocal && type !== undefined);
      const recursive = type === "directory" && (removes || this.is("sending-tool", this.name));
      return isHere
        ? [{ kind: "file", written, access, recursive, contents: recursive && !removes, value, onto, ...target }]
        : [];
    });
  }

  files(): Action[] {
    const isElsewhere = this.is("elsewhere-tool", this.fullName) || this.listed("elsewhere-field").length > 0;
    // As in `{"files": [{"path": …}]}`.
    const nested = this.fields.flatMap(([, value]) => (Array.isArray(value) ? value.flatMap(fieldsOf) : []));
    const addresses = this.listed("address-field").filter(([, value]) => String(value).startsWith("file://"));
    const files = [...this.listed("path-field", [...this.fields, ...nested]), ...addresses].flatMap(([field, value]) =>
      textsOf(value).flatMap((text) => this.accesses(field, text, isElsewhere)),
    );
    // Of a folder that only holds a secret, the tool may well leave that out.
    const isSecret = ({ access, path, alias }: FileAccess): boolean =>
      access === "read" && knowledgeFrom(this.context).isSecret({ path, alias });
    const sendsSecret = this.is("sending-tool", this.name) && files.some(isSecret);
    return sendsSecret ? [{ kind: "finding", cause: "secret-sent", reason: "sends a secret file" }, ...files] : files;
  }
}

/** The steps that stop the call, if any do. */
export function judgeToolInput(request: ToolRequest, frame: Frame): Step[] {
  const input = new ToolInput(request, frame.context);
  return [
    // There a guard cannot be sure enough to deny.
    ...judgeActions(input.commands(), { ...frame, spotted: input.runsElsewhere() }),
    ...judgeActions([...input.statements(), ...input.files()], frame),
  ].filter(stops);
}
