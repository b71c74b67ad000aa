// `may-i help`: the language reference, which is the page in the docs.

import reference from "../../docs/language.md" with { type: "text" };
import { unknown } from "./common/arguments.ts";
import type { Paint } from "./common/paint.ts";
import type { Subcommand } from "./common/subcommand.ts";

const SECTIONS = reference.trimEnd().split(/\n+(?=## )/);

const titleOf = (section: string): string => (/^#+ (.*)/.exec(section)?.[1] ?? "").toLowerCase();

/** The sections whose title has the topic, or else those that define a form of that name. */
function sectionsOn(topic: string): string[] {
  const titled = SECTIONS.slice(1).filter((section) => titleOf(section).includes(topic.toLowerCase()));
  if (titled.length > 0) return titled;
  const defining = SECTIONS.filter((section) => formsIn(section).includes(topic));
  if (defining.length > 0) return defining;
  const titles = SECTIONS.slice(1).map(titleOf);
  throw unknown("topic", topic, [...titles, ...formsIn(reference)], `the topics are ${titles.join(", ")}`);
}

const formsIn = (text: string): string[] => [...text.matchAll(/`\(([\w?-]+)/g)].map((match) => match[1] as string);

const decorate = (text: string, paint: Paint): string =>
  text
    .replace(/^#+ .*/gm, (heading) => paint("bold", heading))
    .replace(/(?<!`)`[^`\n]+`/g, (code) => paint("cyan", code));

export const helpCommand: Subcommand = {
  usage: "[TOPIC|FORM|SUBCOMMAND]",
  summary: "Show the reference for the policy language, or a part of it",
  run({ operands }, { json, paint, print }) {
    const text = (operands.length > 0 ? sectionsOn(operands.join(" ")) : SECTIONS).join("\n\n");
    print(json ? JSON.stringify({ text }) : decorate(text, paint));
    return 0;
  },
};

/** The Rust may-i's name for it. */
export const referenceCommand: Subcommand = { ...helpCommand, usage: "[TOPIC|FORM]", summary: "The same as help" };
