// `may-i help`: a short guide, and by topic the pages in the docs.

import commands from "../../docs/commands.md" with { type: "text" };
import defaults from "../../docs/defaults.md" with { type: "text" };
import extras from "../../docs/extras.md" with { type: "text" };
import reference from "../../docs/language.md" with { type: "text" };
import upkeep from "../../docs/upkeep.md" with { type: "text" };
import { unknown } from "./common/arguments.ts";
import type { Paint } from "./common/paint.ts";
import type { CliContext, Subcommand } from "./common/subcommand.ts";
import { guide } from "./usage.ts";

const sectionOf = (page: string, title: string): string =>
  page.split(/\n+(?=## )/).find((section) => section.startsWith(`## ${title}\n`)) ?? page;

const PAGES = new Map([
  ["verdicts", sectionOf(commands, "Verdicts")],
  ["grants", sectionOf(commands, "Grants")],
  ["approvals", defaults],
  ["extras", extras],
  ["upkeep", upkeep],
  ["troubleshooting", sectionOf(upkeep, "Troubleshooting")],
  ["language", reference],
]);

const SECTIONS = reference.trimEnd().split(/\n+(?=## )/);

const titleOf = (section: string): string => (/^#+ (.*)/.exec(section)?.[1] ?? "").toLowerCase();

/** The page of that name, or the reference's sections whose title has the topic, or those that define such a form. */
function sectionsOn(topic: string): string[] {
  const page = PAGES.get(topic.toLowerCase());
  if (page) return [page.trimEnd()];
  const titled = SECTIONS.slice(1).filter((section) => titleOf(section).includes(topic.toLowerCase()));
  if (titled.length > 0) return titled;
  const defining = SECTIONS.filter((section) => formsIn(section).includes(topic));
  if (defining.length > 0) return defining;
  const topics = [...PAGES.keys(), ...SECTIONS.slice(1).map(titleOf)];
  throw unknown("topic", topic, [...topics, ...formsIn(reference)], `the topics are ${topics.join(", ")}`);
}

const formsIn = (text: string): string[] => [...text.matchAll(/`\(([\w?-]+)/g)].map((match) => match[1] as string);

const decorate = (text: string, paint: Paint): string =>
  text
    .replace(/^#+ .*/gm, (heading) => paint("bold", heading))
    .replace(/(?<!`)`[^`\n]+`/g, (code) => paint("cyan", code));

function show(topic: string, { json, paint, print }: CliContext): number {
  const text = sectionsOn(topic).join("\n\n");
  print(json ? JSON.stringify({ text }) : decorate(text, paint));
  return 0;
}

export const helpCommand: Subcommand = {
  usage: "[TOPIC|FORM|SUBCOMMAND]",
  summary: "Show a short guide, or the manual on a topic",
  run({ operands }, context) {
    if (operands.length > 0) return show(operands.join(" "), context);
    const text = guide([...PAGES.keys()], context);
    context.print(context.json ? JSON.stringify({ text }) : text);
    return 0;
  },
};

export const referenceCommand: Subcommand = {
  usage: "[TOPIC|FORM]",
  summary: "Show the reference for the policy language, or a part of it",
  run: ({ operands }, context) => show(operands.join(" ") || "language", context),
};
