// `define-extra`: approvals that count only once the user has switched them on. And the `extra` form that does so.

import { type ExtraApproval, GNU, type Index } from "../model.ts";
import type { EnabledExtra } from "../settings.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { didYouMean, fail, lineOf } from "../syntax/problem.ts";
import { argumentsOf, type CompileContext, textOf, unknownForm } from "./context.ts";
import { compileForm, firstOf } from "./forms.ts";
import { compileGrammar } from "./parsers.ts";
import { compilePattern, literalsOf } from "./patterns.ts";

const MEMBERS = ["parser", "rule", "path", "env", "finding"];

/** One member of an extra, under each key of the table that it belongs to. */
export function compileExtraMember(context: CompileContext, node: Node, extra: string): [string, ExtraApproval][] {
  const head = headOf(node) ?? "";
  if (!MEMBERS.includes(head)) unknownForm(node, "part of an extra", [...MEMBERS, "check"]);
  const [first, ...items] = argumentsOf(node, 2, Infinity, `(${head} PATTERN FORM…)`) as [Node, ...Node[]];
  const subject = compilePattern(context, first);
  const test =
    head === "parser"
      ? { grammar: compileGrammar(context, items, GNU) }
      : { body: firstOf(items.map((item) => compileForm(context, item))) };
  const approval: ExtraApproval = { extra, subject, file: node.source.file, line: lineOf(node), ...test };
  if (head !== "parser" && head !== "rule") return [[`extras:${head}`, approval]];
  const programs = literalsOf(subject);
  return (
    programs?.map((name) => [`extras:call:${name}`, { ...approval, subject: name }]) ?? [["extras:call", approval]]
  );
}

/** The name of one of the built-in extras. */
export function extraNamed(node: Node, { extras }: Index): string {
  const name = textOf(node, "the name of an extra");
  const names = Object.keys(extras);
  if (names.includes(name)) return name;
  return fail(node, `there is no extra "${name}"`, didYouMean(name, names) ?? `the extras are ${names.join(", ")}`);
}

/** A grant's `(extra "push" [(fact? [:project "/path"])])`. */
export function compileEnabledExtra(node: Node, index: Index): EnabledExtra {
  const usage = '(extra "push" (fact? [:project "/path"]))';
  const [name, scope] = argumentsOf(node, 1, 2, usage) as [Node, Node?];
  if (!scope) return { name: extraNamed(name, index) };
  const [key, project, more] = headOf(scope) === "fact?" ? itemsOf(itemsOf(scope)[1]) : [];
  if (key?.type !== "atom" || key.text !== ":project" || !project || more)
    return fail(scope, "an extra can be limited only to a project", `write ${usage}`);
  return { name: extraNamed(name, index), project: textOf(project, "the project's folder") };
}
