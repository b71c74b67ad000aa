// The command in a guard's advice. It is the call itself with one option swapped, so it names this call's operands.

import type { Table } from "../policy/table.ts";
import type { Ruling, Verdict } from "./model/verdict.ts";

/** Longer advice would be cut where it is shown. */
const MAX_TEXT = 200;

/** Undefined unless the guard has a swap, and the part at fault spells that option exactly once. */
export function saferCommand(command: string, { guard, trace }: Verdict, builtIn: Table): string | undefined {
  const swap = guard === undefined ? undefined : builtIn.guard(guard)?.swap;
  const span = trace.find((step) => step.guard === guard)?.span;
  if (!swap || !span || command.length > MAX_TEXT || command.includes("\n")) return undefined;
  const words = command.slice(...span).split(" ");
  const isSwapped = (word: string): boolean => swap.from.includes(word);
  if (words.filter(isSwapped).length !== 1) return undefined;
  const swapped = words.flatMap((word) => (isSwapped(word) ? (swap.to ?? []) : word));
  return command.slice(0, span[0]) + swapped.join(" ") + command.slice(span[1]);
}

/** The verdict with the command in its advice, and in that of its guard's top-level steps. */
export function withSaferCommand(verdict: Verdict, command: string): Verdict {
  const advised = <T extends Ruling>(ruling: T): T =>
    ruling.advice && ruling.guard === verdict.guard ? { ...ruling, advice: { ...ruling.advice, command } } : ruling;
  return { ...advised(verdict), trace: verdict.trace.map(advised) };
}
