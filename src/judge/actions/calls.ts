// Judges one run of a program: the call itself, what it does to its operands, and the commands inside it.

import { absolute, below, clean } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import { NO, some, type Truth, YES } from "../../base/truth.ts";
import type { Rule } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import type { Call, Run, Word } from "../../shell/state/actions.ts";
import type { Reading } from "../arguments/split.ts";
import { isIn, match } from "../match/patterns.ts";
import { type Facts, freshSubject, type Subject, withFacts } from "../model/context.ts";
import type { Ruling, Step } from "../model/verdict.ts";
import { parserIn, readingsOf, type Understanding } from "../programs/profile.ts";
import { isNamed } from "../rules/predicates.ts";
import {
  admit,
  byDefault,
  decide,
  type Layer,
  layersOf,
  strictest,
  type Trial,
  tryRule,
  unmatched,
  type Vote,
  voteOf,
} from "../rules/votes.ts";
import { judgeActions } from "./index.ts";
import { commandText, type Excuse, type Frame, NEUTRAL, rulingOf, settle, stepOf } from "./steps.ts";

export const judgeCall = (call: Call, frame: Frame): Step => new Hearing(call, frame).step();

const NO_PARSER = {};

class Hearing {
  private readonly call: Call;
  private readonly frame: Frame;
  private readonly understood: Understanding | undefined;
  private readonly subject: Subject;
  /** The runs that the parser found, as opposed to those that only a rule follows. */
  private readonly declared: readonly Run[];
  private readonly followed = new Map<string, Run>();
  /** For each run that a rule recursed into, its steps under each set of facts. */
  private readonly recursed = new Map<Run, Map<string, Step[]>>();
  private readonly readings = new Map<object, readonly Reading[]>();
  private added: Facts | undefined;
  /** What people's rules have recorded, for the inner commands that none recurses into. */
  private bound: Facts | undefined;

  constructor(call: Call, frame: Frame) {
    this.call = call;
    this.understood = call.profile as Understanding | undefined;
    const cwd = call.profile?.cwd ?? call.cwd;
    this.frame = { ...frame, cwd, remote: call.remote, call, settled: undefined };
    this.subject = freshSubject({
      court: frame.court,
      cwd,
      remote: call.remote,
      readsOnly: frame.readsOnly,
      call,
      facts: withFacts(frame.facts, this.understood?.facts),
    });
    this.declared = [...call.runs];
    if (this.understood?.parser && this.understood.readings)
      this.readings.set(this.understood.parser, this.understood.readings);
  }

  step(): Step {
    const { call, frame } = this;
    const { court } = frame;
    const votes: Vote[] = [];
    for (const [layer, table] of layersOf(court)) {
      if (!table || (layer === "guard" && (this.understood?.informs || !isKnown(call.name)))) continue;
      for (const [rule, matches, mayAllow] of this.rulesIn(table)) {
        if (layer === "guard" && !rule.guard) continue;
        const vote = voteOf(rule, layer, table, court, this.trial(matches, layer));
        if (vote && (mayAllow || vote.decision !== "allow")) votes.push(vote);
      }
    }
    const vote = decide(votes, court);
    const allowed = vote?.decision === "allow" ? vote : undefined;
    const isUnknown = !call.profile && call.identity !== "script" && this.isOurs();
    const own = settle(vote ?? this.standard(), frame, isUnknown);

    const steps = call.own.length > 0 ? judgeActions(call.own, allowed ? { ...frame, settled: allowed } : frame) : [];
    for (const run of new Set([...this.declared, ...this.recursed.keys()])) {
      const recursed = this.recursed.get(run);
      const isWhole = run.stored || run.where || run.language || allowed?.spelt?.includes(run.from ?? -1);
      const excuse: Excuse | undefined =
        allowed && !allowed.recursed && isWhole ? { ruling: rulingOf(allowed), covers: "all" } : undefined;
      for (const step of recursed ? [...recursed.values()].flat() : this.judgeRun(run, this.bound, excuse))
        steps.push(step);
    }
    return stepOf(
      { kind: "call", text: commandText(call.words), span: call.span, name: call.name, facts: this.added },
      own,
      steps,
    );
  }

  /** Whether it is a named program, or code that lies in the project. */
  private isOurs(): boolean {
    const written = this.call.words[0]?.text ?? "";
    return isKnown(written) && (this.call.identity === "program" || isIn("project", written, this.subject) === YES);
  }

  /** Each rule that may be about this program, how sure that is, and whether it may allow. */
  private rulesIn(table: Table): [Rule, Truth, boolean][] {
    const { name, identity, words } = this.call;
    const written = words[0]?.text ?? "";
    if (written === name && isKnown(name) && table.rules("rule", name).length + table.rules("rule").length === 0)
      return [];
    const paths = written.includes("/") ? this.pathSpellings(written) : [];
    // A path may borrow a program's name, or a script's from another folder.
    const genuine = identity === "program" ? [name, ...paths] : paths;
    const all = [...new Set([...genuine, name, written])];
    const named = isKnown(name) ? all : table.programs;
    const found: [Rule, Truth, boolean][] = [];
    for (const rule of [...named.flatMap((own) => table.rules("rule", own)), ...table.rules("rule")]) {
      const matching = (names: readonly string[]): Truth =>
        some(names, (own) => match(rule.subject, own, this.subject));
      const matches = matching(all);
      if (matches === NO) continue;
      // No guard has seen a program that is not known.
      found.push([rule, matches, isKnown(name) && (all.length === genuine.length || matching(genuine) === YES)]);
    }
    return found;
  }

  private pathSpellings(written: string): string[] {
    const { world } = this.frame.court;
    const path = clean(absolute(this.call.cwd, written));
    const inHome = world.home && below(world.home, path);
    const inProject = world.projects.flatMap((project) => below(project, path) || []);
    return [
      path,
      ...(inHome ? [`~/${inHome}`] : []),
      ...inProject.flatMap((rest) => (rest.includes("/") ? [`./${rest}`, rest] : `./${rest}`)),
    ];
  }

  private trial(matches: Truth, layer?: Layer): Trial {
    // An untrusted project's facts must not reach the user's rules.
    const counts = layer !== "project" || !!this.frame.court.policy.trusted;
    const recurse: Subject["recurse"] = (words, onward, bound) => this.recurse(words, onward, bound, counts);
    return (rule, table) =>
      this.readingsFor(rule, table).flatMap((reading) => {
        const subject = freshSubject(this.subject, reading, recurse);
        if (typeof rule.subject !== "string") match(rule.subject, this.call.name, subject);
        const tried = tryRule(rule, matches, subject);
        if (subject.bound && counts && table !== subject.court.policy.builtIn)
          this.bound = withFacts(this.bound, subject.bound);
        return tried;
      });
  }

  private readingsFor({ parameters }: Rule, table: Table): readonly Reading[] {
    const { call, subject } = this;
    const { builtIn, user, grants } = subject.court.policy;
    const own = table === builtIn ? undefined : parserIn(table === grants ? user : table, call.name, subject);
    const parser = own ?? this.understood?.parser ?? NO_PARSER;
    const readings = this.readings.get(parser) ?? readingsOf(parser, call, subject);
    this.readings.set(parser, readings);
    const lacksValue =
      parameters &&
      readings[0]?.options.some(
        (option) => isNamed(option, parameters) && !(option.declared && option.values.length > 0),
      );
    return lacksValue ? readingsOf(parser, call, subject, parameters) : readings;
  }

  private recurse(words: readonly Word[], onward: boolean, bound: Facts, counts: boolean): Ruling | undefined {
    const start = words[0]?.at ?? 0;
    const end = onward ? Infinity : (words.at(-1)?.at ?? 0);
    let runs = this.declared.filter(({ from }) => from !== undefined && from >= start && from <= end);
    if (runs.length === 0) {
      const run =
        this.followed.get(`${start}-${end}`) ?? this.call.follow(onward ? this.call.words.slice(start) : words);
      this.followed.set(`${start}-${end}`, run);
      runs = [run];
    }
    const key = JSON.stringify(bound);
    return (
      strictest(
        runs.flatMap((run) => {
          const known = this.recursed.get(run) ?? new Map<string, Step[]>();
          const steps = known.get(key) ?? this.judgeRun(run, bound);
          if (counts) this.recursed.set(run, known.set(key, steps));
          return steps;
        }),
      ) ?? NEUTRAL
    );
  }

  private judgeRun({ actions, where, language }: Run, bound: Facts | undefined, excuse?: Excuse): Step[] {
    const { frame, call } = this;
    const via: Facts = { [`:via/${call.name}`]: [], ":via": [call.name], ...(language && { ":code": [language] }) };
    const added = withFacts(withFacts(via, this.understood?.facts), bound);
    this.added = withFacts(this.added, added);
    // The finding that the code is unread already speaks for all that is only unmatched in it.
    const seen: Excuse | undefined = language
      ? { ruling: { ...NEUTRAL, reason: `seen in ${language} code` }, covers: "all" }
      : undefined;
    return judgeActions(actions, {
      ...frame,
      call: undefined,
      facts: withFacts(frame.facts, added),
      remote: frame.remote || where === "remote" || where === "container",
      readsOnly: frame.readsOnly || where !== undefined,
      spotted: frame.spotted || language !== undefined,
      excuse: excuse ?? seen ?? frame.excuse,
    });
  }

  private standard(): Ruling {
    const { call, understood } = this;
    const { court, readsOnly } = this.frame;
    if (call.identity === "script") return NEUTRAL;
    if (!isKnown(call.words[0]?.text ?? "")) return unmatched("the program is not known beforehand");
    if (call.identity === "stranger")
      return unmatched(`${call.words[0]?.text} lies outside the folders that programs are trusted in`);
    const rules = court.policy.builtIn.rules("rule", call.name);
    const objection = understood?.informs ? undefined : byDefault(rules, court, this.trial(YES));
    if (typeof objection === "string") return unmatched(objection);
    const approval = understood?.approval ?? `may-i does not know ${call.name}`;
    return typeof approval === "string"
      ? unmatched(approval)
      : admit(approval, understood?.parser?.pack, court, readsOnly);
  }
}
