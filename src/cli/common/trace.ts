// Draws a verdict: the command coloured part by part, the tree of its actions, and who decided.

import { oneLine, printable } from "../../base/text/printable.ts";
import { type Ruling, type Step, stops, strictness, type Verdict } from "../../judge/model/verdict.ts";
import { type Environment, homeOf } from "../../system/io/locations.ts";
import { counted } from "./figures.ts";
import { COLOURS, type Label, labelOf, type Paint } from "./paint.ts";
import type { CliContext } from "./subcommand.ts";

type View = Pick<CliContext, "paint" | "env">;

const MAX_LINES = 20;
const MAX_CHARACTERS = 2000;
/** Among more siblings than this, the allowed ones are only counted. */
const MAX_STEPS = 30;
const TEXT_WIDTH = 64;

const DECIDERS = {
  grant: "your grant",
  user: "your policy",
  project: "the project's policy",
  default: "the defaults",
  unmatched: "",
  error: "",
} as const;

/** A path for people, with `~` for the home folder. */
export function shortPath(path: string, env: Environment): string {
  const home = homeOf(env);
  return oneLine(home && path.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path, 1000);
}

const placeOf = ({ rule }: Ruling, env: Environment): string =>
  rule ? `${shortPath(rule.file, env)}:${rule.line}` : "";

/** Who decided, and where that is written. Empty if nobody did. */
export function deciderOf(ruling: Ruling, env: Environment): string {
  const who = ruling.source === "guard" ? `the guard ${oneLine(ruling.guard ?? "", 100)}` : DECIDERS[ruling.source];
  return [who, placeOf(ruling, env)].filter(Boolean).join(", ");
}

const flattened = (steps: readonly Step[]): Step[] => steps.flatMap((step) => [step, ...flattened(step.steps ?? [])]);

/** A character has the colour of the narrowest action written there, and of the strictest among equals. */
function colouredCommand(command: string, trace: readonly Step[], paint: Paint): string[] {
  const start = command.slice(0, MAX_CHARACTERS).trimEnd();
  const shown = start.split("\n").slice(0, MAX_LINES).join("\n");
  const labels = new Array<Label | undefined>(shown.length);
  const widthOf = ({ span = [0, 0] }: Step): number => span[1] - span[0];
  const steps = flattened(trace).sort((a, b) => widthOf(b) - widthOf(a) || strictness(a) - strictness(b));
  for (const step of steps) if (step.span) labels.fill(labelOf(step), ...step.span);

  let text = "";
  for (let from = 0, to = 1; from < shown.length; to++) {
    const label = labels[from];
    if (to < shown.length && labels[to] === label) continue;
    const lines = printable(shown.slice(from, to)).split("\n");
    text += lines.map((line) => (label ? paint(COLOURS[label], line) : line)).join("\n");
    from = to;
  }
  const cut = command.trimEnd().length - shown.length;
  const lines = [...text.split("\n"), ...(cut > 0 ? [paint("dim", `… ${counted(cut, "more character")}`)] : [])];
  return lines.map((line, index) => `${index === 0 ? paint("dim", "$") : " "} ${line}`.trimEnd());
}

const factsOf = ({ facts = {} }: Step): string =>
  Object.entries(facts)
    // `:via/ssh` already says what `:via=ssh` does.
    .filter(([key]) => key !== ":via")
    .flatMap(([key, values]) => (values.length > 0 ? values.map((value) => `${key}=${value}`) : key))
    .map((fact) => oneLine(fact, TEXT_WIDTH))
    .join("  ");

/** A step, with its text; or a remark under one, with only a note. */
interface Row {
  readonly branch: string;
  readonly step?: Step;
  readonly text: string;
  readonly note: string;
}

function rowsOf(steps: readonly Step[], indent: string, verdict: Verdict, view: View): Row[] {
  const { paint, env } = view;
  const telling = steps.length > MAX_STEPS ? steps.filter((step) => step.decision !== "allow") : [];
  const shown = (telling.length > 0 ? telling : steps).slice(0, MAX_STEPS);
  const hidden = steps.length - shown.length;
  const rows = shown.flatMap((step, index): Row[] => {
    const isLast = hidden === 0 && index === shown.length - 1;
    const inner = indent + (isLast ? "   " : "│  ");
    // Under a step that is stopped, the files that nothing objects to are beside the point.
    const inside = (step.steps ?? []).filter((own) => own.kind !== "file" || stops(own) || !stops(step));
    const under = inner + (inside.length > 0 ? "│  " : "   ");
    const isTold = step.inherited || step.decision === "allow" || step.source === "unmatched";
    const reason = isTold || [verdict.reason, step.text].includes(step.reason) ? "" : oneLine(step.reason, 200);
    const remarks = [reason, paint("cyan", factsOf(step))].filter(Boolean);
    const origin = step.inherited ? [] : [step.guard ?? step.activity, placeOf(step, env)];
    return [
      {
        branch: indent + (isLast ? "└─ " : "├─ "),
        step,
        text: oneLine(step.text, Math.max(24, TEXT_WIDTH - indent.length)),
        note: origin.filter(Boolean).join("  "),
      },
      ...remarks.map((note) => ({ branch: under, text: "", note })),
      ...rowsOf(inside, inner, verdict, view),
    ];
  });
  const more = { branch: `${indent}└─ `, text: "", note: paint("dim", `and ${counted(hidden, "more action")}`) };
  return hidden > 0 ? [...rows, more] : rows;
}

function tree(verdict: Verdict, view: View): string[] {
  const { paint } = view;
  const rows = rowsOf(verdict.trace, "  ", verdict, view);
  const widthOf = ({ branch, text }: Row): number => branch.length + text.length;
  const width = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  const labelWidth = rows.reduce((most, { step }) => Math.max(most, step ? labelOf(step).length : 0), 0);
  return rows.map((row) => {
    const { branch, step, text, note } = row;
    if (!step) return paint("dim", branch) + note;
    const label = labelOf(step);
    const origin = note && `${" ".repeat(labelWidth - label.length)}  ${paint("dim", note)}`;
    return `${paint("dim", branch)}${text}${" ".repeat(width - widthOf(row))}  ${paint(COLOURS[label], label)}${origin}`;
  });
}

function conclusion(verdict: Verdict, { paint, env }: View): string[] {
  const { reason, advice } = verdict;
  const label = labelOf(verdict);
  const decider = deciderOf(verdict, env);
  const remarks = [
    decider && paint("dim", `Decided by ${decider}`),
    label === "unmatched" && paint("dim", "may-i has no opinion, so the host's own permissions decide"),
    advice?.text && oneLine(advice.text, 500),
    advice?.command && `Safer: ${paint("cyan", oneLine(advice.command, 500))}`,
  ];
  return [
    `${paint("bold", paint(COLOURS[label], label))}  ${oneLine(reason, 1000)}`,
    ...remarks.filter(Boolean).map((remark) => `${" ".repeat(label.length)}  ${remark}`),
  ];
}

export const renderTrace = (command: string, verdict: Verdict, view: View): string =>
  [
    ...colouredCommand(command, verdict.trace, view.paint),
    ...tree(verdict, view),
    "",
    ...conclusion(verdict, view),
  ].join("\n");
