// Builds policy text, for the commands that write rules.

import type { Decision } from "../../base/decision.ts";
import { quoteString } from "./print.ts";

/** Returns the source of a regex that matches the text as it is. */
export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export const regex = (source: string): string => `(regex ${quoteString(source)})`;

/** Returns a test that the call runs in this project. */
export const inProject = (root: string): string => `(fact? [:project ${quoteString(root)}])`;

export const effect = (decision: Decision, reason?: string): string =>
  `(effect :${decision}${reason ? ` ${quoteString(reason)}` : ""})`;

/** Returns `(and …)` or `(or …)` of the items, or the only item by itself. */
export const joined = (head: "and" | "or", items: readonly string[]): string =>
  items.length === 1 ? (items[0] as string) : `(${head} ${items.join(" ")})`;

/** Returns a form that gives the answer where all of the tests hold. */
export const when = (tests: readonly string[], answer: string): string =>
  tests.length === 0 ? answer : `(when ${joined("and", tests)} ${answer})`;
