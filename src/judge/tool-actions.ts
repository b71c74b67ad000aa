// The shell commands, SQL and paths in the input of a tool that the host does not describe, as actions.
//
// They are guessed from names, which policy/core/tools.lisp lists. So they may stop a call, but never approve one.

import { fromOutside } from "../base/holes.ts";
import { absolute } from "../base/paths.ts";
import { YES } from "../base/truth.ts";
import { READERS } from "../readers/index.ts";
import type { Access, Action, FileAccess } from "../shell/actions.ts";
import { locate } from "../shell/files.ts";
import { actionsOf } from "../shell/index.ts";
import { quote } from "../shell/inner.ts";
import type { Court } from "./court.ts";
import { hostOf } from "./host.ts";
import { isIn } from "./patterns.ts";
import type { ToolRequest } from "./request.ts";

type Field = readonly [name: string, value: unknown];

const inWords = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/[^A-Za-z\d]+/g, "_")
    .toLowerCase();

const fieldsOf = (value: unknown): Field[] =>
  typeof value === "object" && value !== null ? Object.entries(value).map(([key, own]) => [inWords(key), own]) : [];

const textsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

export const fromHome = (path: string, { world }: Court): string =>
  fromOutside(path.replace(/^~(?=\/|$)/, () => world.home ?? "~"));

class ToolInput {
  private readonly court: Court;
  private readonly fields: readonly Field[];
  private readonly cwd: string;
  private readonly fullName: string;
  /** Without its server's. */
  private readonly name: string;

  constructor({ tool, input, cwd }: ToolRequest, court: Court) {
    this.court = court;
    this.fields = fieldsOf(input);
    this.fullName = inWords(tool);
    this.name = inWords(tool.replace(/^mcp__.*?__/, ""));
    const [folder] = this.texts("folder-field");
    this.cwd = folder ? absolute(cwd, fromHome(folder, court)) : cwd;
  }

  private is(list: string, name: string): boolean {
    return isIn(list, name, { court: this.court, cwd: "/", remote: false }) === YES;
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
    // Text that is not Bash was not plainly a shell command.
    return lines
      .flatMap((line) => actionsOf([line, ...args].join(" "), this.cwd, hostOf(this.court)))
      .filter((action) => action.kind !== "finding" || action.cause !== "syntax");
  }

  statements(): Action[] {
    const queries = this.is("database-tool", this.fullName) ? this.texts("query-field") : [];
    return [...this.texts("sql-field"), ...queries].flatMap((text): Action[] => {
      this.court.budget.spend(1 + (text.length >> 4));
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
    const { court, cwd } = this;
    if (text === "" || text.length > 4096 || /\n|^(?!file:)\w\w+:\/\//.test(text)) return [];
    const written = fromHome(text.replace(/^file:\/\//, ""), court);
    const access = this.accessOf(field);
    const removes = access === "delete" || access === "move";
    const [value] = access === "write" ? this.texts("content-field") : [];
    const [destination] = access === "move" ? this.texts("destination-field") : [];
    const onto = destination ? locate(court.disk, cwd, fromHome(destination, court), false)[0] : undefined;
    court.budget.spend(4);
    return locate(court.disk, cwd, written, false, !removes).flatMap((target): FileAccess[] => {
      const type = court.world.type(target.path);
      const looksLocal = written.startsWith("/") || (this.is("sending-tool", this.name) && field.startsWith("file"));
      const isHere = !isElsewhere || this.is("local-field", field) || (looksLocal && type !== undefined);
      const recursive = type === "directory" && (removes || this.is("sending-tool", this.name));
      return isHere ? [{ kind: "file", written, access, recursive, value, onto, ...target }] : [];
    });
  }

  files(): Action[] {
    const isElsewhere = this.is("elsewhere-tool", this.fullName) || this.listed("elsewhere-field").length > 0;
    // As in `{"files": [{"path": …}]}`.
    const nested = this.fields.flatMap(([, value]) => (Array.isArray(value) ? value.flatMap(fieldsOf) : []));
    const files = this.listed("path-field", [...this.fields, ...nested]).flatMap(([field, value]) =>
      textsOf(value).flatMap((text) => this.accesses(field, text, isElsewhere)),
    );
    const host = hostOf(this.court);
    const sendsSecret =
      this.is("sending-tool", this.name) && files.some((file) => file.access === "read" && host.isSecret(file));
    return sendsSecret ? [{ kind: "finding", cause: "secret-sent", reason: "sends a secret file" }, ...files] : files;
  }
}

export function toolActions(request: ToolRequest, court: Court): Action[] {
  const input = new ToolInput(request, court);
  return [...input.commands(), ...input.statements(), ...input.files()];
}
