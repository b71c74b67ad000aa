// The settings `(otlp …)` and `(webhook …)`.

import { attempt } from "../../base/memo.ts";
import type { Destination } from "../settings.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { argumentsOf, choice, textOf, unknownForm } from "./context.ts";

const USUAL_LEVELS = { otlp: "all", webhook: "deny" } as const;

function headerOf(node: Node): readonly [string, string] {
  if (headOf(node) !== "header") return unknownForm(node, "part of a destination", ["header"]);
  const [name, value] = argumentsOf(node, 2, 2, '(header "Authorization" "Bearer …")') as [Node, Node];
  const header = [textOf(name, "a header's name"), textOf(value, "a header's value")] as const;
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(header[0])) fail(name, "this is not the name of an HTTP header");
  if (!/^[ -~]*$/.test(header[1])) fail(value, "a header's value is printable ASCII on one line");
  return header;
}

/** From `(KIND [LEVEL] "URL" (header NAME VALUE)…)`. */
export function destinationOf(kind: Destination["kind"], node: Node): Destination {
  const items = argumentsOf(node, 1, Infinity, `(${kind} "https://…")`);
  const level = items[0]?.type === "atom" ? items[0] : undefined;
  const [address = node, ...headers] = items.slice(level ? 1 : 0);
  const url = textOf(address, "a URL");
  const parsed = attempt(() => new URL(url));
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    fail(address, "expected a URL that starts with http:// or https://");
  if (parsed?.username || parsed?.password)
    fail(address, "a URL cannot hold a password", 'write (header "Authorization" "…") after it');
  return {
    kind,
    on: level ? choice(level, ["deny", "ask", "all"]) : USUAL_LEVELS[kind],
    url,
    headers: headers.map(headerOf),
  };
}
