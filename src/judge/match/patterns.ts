// Value patterns, against a word or a resolved path.

import { below } from "../../base/paths.ts";
import { lacksAll } from "../../base/regex/needles.ts";
import { findCredential } from "../../base/secrets/credentials.ts";
import { isKnown, withPlainNames } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import { every, MAYBE, NO, not, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import type { Pattern } from "../../policy/model.ts";
import { locate } from "../../shell/state/files.ts";
import { type Court, type Reach, type Subject, withFacts } from "../model/context.ts";
import { holds } from "./folder-search.ts";
import { matchGlob } from "./globs.ts";
import { atUsualPath, PLACES } from "./places.ts";
import { matchLiteral, matchSource } from "./text.ts";
import { unsaved } from "./unsaved-work.ts";

export type Value = string | Reach;

export function match(pattern: Pattern, value: Value, subject: Subject): Truth {
  const { budget } = subject.court;
  budget.spend(0.25);
  if (typeof value === "string" && value[0] === "/" && namesHome(pattern)) {
    // The shell has expanded the `~` that the pattern spells.
    const home = subject.remote ? "/~" : subject.court.world.home;
    const isInHome = home && (value === home || value.startsWith(`${home}/`));
    if (isInHome && match(pattern, `~${value.slice(home.length)}`, subject) === YES) return YES;
  }
  if (typeof pattern === "string" && typeof value === "string") return matchLiteral(pattern, value);
  if (typeof pattern === "string") return asText(value, subject, (text) => matchLiteral(pattern, text));
  switch (pattern.t) {
    case "any":
      return YES;
    case "set":
      return asText(value, subject, (text) =>
        isKnown(text) ? truth(pattern.texts.includes(text)) : some(pattern.texts, (own) => matchLiteral(own, text)),
      );
    case "regex":
      return asText(value, subject, (text) => {
        budget.spend(text.length / 1024);
        if (pattern.needles && lacksAll(pattern.needles, text)) return NO;
        return matchSource(pattern.source, pattern.flags, !!pattern.native, text, budget);
      });
    case "or":
      return some(pattern.items, (item) => match(item, value, subject));
    case "and":
    case "not": {
      const { bound } = subject;
      const result =
        "items" in pattern
          ? every(pattern.items, (item) => match(item, value, subject))
          : not(match(pattern.item, value, subject));
      if (result === NO) subject.bound = bound;
      return result;
    }
    case "bind": {
      const result = match(pattern.item, value, subject);
      const text = typeof value === "string" ? value : value.path;
      if (result === NO) return NO;
      if (result === YES || !subject.bound?.[pattern.key])
        subject.doubted = { ...subject.doubted, [pattern.key]: result === MAYBE };
      subject.bound = withFacts(subject.bound, { [pattern.key]: [text] });
      return result;
    }
    case "in":
      return some(pattern.places, (place) => isIn(place, value, subject));
    case "path":
      return asPath(value, subject, (target) => {
        const result = match(pattern.item, target, subject);
        const usual = result === YES ? undefined : atUsualPath(target, subject.court.world);
        return usual ? or(result, match(pattern.item, usual, subject)) : result;
      });
    case "glob":
      return asPath(value, subject, (target) => matchGlob(pattern, target, subject));
    case "holds":
      return asPath(value, subject, (target) => holds(target, subject, (inner) => match(pattern.item, inner, subject)));
    case "unsaved":
      return asPath(value, subject, (target) =>
        unsaved(target, subject, (inner) => match(pattern.item, inner, subject)),
      );
  }
}

function namesHome(pattern: Pattern): boolean {
  if (typeof pattern === "string") return pattern[0] === "~";
  return pattern.t === "set"
    ? pattern.texts.some(namesHome)
    : pattern.t === "regex" && /^\^?~|[(|]~/.test(pattern.source);
}

export function isIn(place: string, value: Value, subject: Subject): Truth {
  const { policy, settings } = subject.court;
  const native = PLACES[place];
  if (native) return asPath(value, subject, (target) => native(target, subject.court));
  if (place === "credential-text") return truth(typeof value === "string" && findCredential(value) !== undefined);
  if (place === "protected-branch" && settings.protectedBranches && typeof value === "string") {
    return isKnown(value) ? truth(settings.protectedBranches.some((branch) => wildcard(branch)(value))) : MAYBE;
  }
  const pattern = policy.builtIn.place(place);
  return pattern === undefined ? NO : match(pattern, value, subject);
}

/** Whether the text is in a built-in word list, or may be. */
export const isListedAs = (place: string, text: string, court: Court): boolean =>
  Boolean(isIn(place, text, { court, cwd: "/", remote: false }));

/** A path is tried as it really is, as it was reached, and from `~`. */
function asText(value: Value, { court }: Subject, test: (text: string) => Truth): Truth {
  if (typeof value === "string") return test(value);
  const path = withPlainNames(value.path);
  const result = value.alias ? or(test(path), test(withPlainNames(value.alias))) : test(path);
  const inHome = result === YES || !court.world.home ? undefined : below(court.world.home, path);
  return inHome === undefined ? result : or(result, test(inHome ? `~/${inHome}` : "~"));
}

/** A word may lead to several places, and is certain only where they agree. */
function asPath(value: Value, { court, call, cwd, remote }: Subject, test: (target: Reach) => Truth): Truth {
  if (typeof value !== "string") return test(value);
  const [first = NO, ...others] = locate(call?.disk ?? court.disk, cwd, value, remote).map(test);
  return others.every((result) => result === first) ? first : MAYBE;
}
