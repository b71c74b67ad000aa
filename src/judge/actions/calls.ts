// Judges one run of a program: the call itself, what it does to its operands, and the commands inside it.

import { concatenated } from "../../base/lists.ts";
import { absolute, below, clean } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import { NO, some, type Truth, YES } from "../../base/truth.ts";
import type { Rule } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import type { Action, Call, Run, Word } from "../../shell/state/actions.ts";
import type { Reading } from "../arguments/split.ts";
import { extraForCall } from "../extras/index.ts";
import { isIn, match } from "../match/patterns.ts";
import { type Facts, freshMatchState, type MatchState, withFacts } from "../model/context.ts";
import { type Ruling, type Step, strictest } from "../model/verdict.ts";
import { type CallAnalysis, parserIn, readingsOf } from "../programs/profile.ts";
import { unknownProgramReason } from "../reasons/calls.ts";
import { strangerReason } from "../reasons/files.ts";
import { isNamed } from "../rules/predicates.ts";
import {
  applyPrecedence,
  approveIfModeAllows,
  byDefault,
  type Layer,
  layersOf,
  type RuleEvaluator,
  tryRule,
  unmatched,
  type Vote,
  voteOf,
} from "../rules/votes.ts";
import { givenBeyond, staysOrdinary } from "../rules/wide.ts";
import { routineApproval } from "./routine.ts";
import {
  applyInheritance,
  commandText,
  type Frame,
  frameWith,
  type InheritedApproval,
  NEUTRAL,
  rulingOf,
  stepOf,
  withCaller,
} from "./steps.ts";

type ActionsJudge = (actions: readonly Action[], frame: Frame) => Step[];

/** The step for the call. `judgeActions` judges what lies inside it. */
export const judgeCall = (call: Call, frame: Frame, judgeActions: ActionsJudge): Step =>
  new CallJudge(call, frame, judgeActions).step();

const NO_PARSER = {};

class CallJudge {
  private readonly call: Call;
  private frame: Frame;
  private readonly judgeActions: ActionsJudge;
  private readonly analysis: CallAnalysis | undefined;
  private readonly state: MatchState;
  /** The runs that the parser found, as opposed to those that only a rule follows. */
  private readonly declared: readonly Run[];
  private readonly followed = new Map<string, Run>();
  /** For each run that a rule recursed into, its steps under each set of facts. */
  private readonly recursed = new Map<Run, Map<string, Step[]>>();
  private readonly readings = new Map<object, readonly Reading[]>();
  private added: Facts | undefined;
  /** An extra has approved code of this call that went unread. */
  private isVouchedFor = false;
  /** What people's rules have recorded, for the inner commands that none recurses into. */
  private bound: Facts | undefined;

  constructor(call: Call, frame: Frame, judgeActions: ActionsJudge) {
    this.judgeActions = judgeActions;
    this.call = call;
    this.analysis = call.profile as CallAnalysis | undefined;
    const cwd = call.profile?.cwd ?? call.cwd;
    this.frame = frameWith(frame, { cwd, remote: call.remote, call, callApproval: undefined });
    this.state = freshMatchState({
      context: frame.context,
      cwd,
      remote: call.remote,
      readsOnly: frame.readsOnly,
      call,
      facts: withFacts(frame.facts, this.analysis?.facts),
    });
    this.declared = [...call.runs];
    if (this.analysis?.parser && this.analysis.readings)
      this.readings.set(this.analysis.parser, this.analysis.readings);
  }

  step(): Step {
    if (!this.mayInherit()) this.frame = frameWith(this.frame, { inherited: undefined });
    const { call, frame } = this;
    const { context } = frame;
    const vote = applyPrecedence(this.votes(), context);
    const allowed = vote?.decision === "allow" ? vote : undefined;
    const ruling = vote ?? this.defaultRuling();
    const isRoutine = ruling.source === "unmatched" && frame.inherited?.covers === "routine" && this.isRoutine();
    const own = applyInheritance(ruling, frame, isRoutine, () => extraForCall(call, frame));

    const steps =
      call.own.length > 0
        ? this.judgeActions(call.own, allowed ? frameWith(frame, { callApproval: allowed }) : frame)
        : [];
    this.isVouchedFor = steps.some((step) => step.extra);
    for (const run of new Set([...this.declared, ...this.recursed.keys()]))
      for (const step of this.stepsOfRun(run, allowed)) steps.push(step);
    return stepOf(
      { kind: "call", text: commandText(call.words), span: call.span, name: call.name, facts: this.added },
      own,
      steps,
    );
  }

  /** Those that a rule found when it recursed into the run, or else new ones. `allowed` is the vote that allowed the call. */
  private stepsOfRun(run: Run, allowed: Vote | undefined): Step[] {
    const recursed = this.recursed.get(run);
    if (recursed) return concatenated([...recursed.values()]);
    const isWhole =
      run.stored ||
      run.where ||
      run.language ||
      this.isLowerCased(run) ||
      allowed?.matchedWords?.includes(run.from ?? -1);
    const inherited = allowed && !allowed.recursed && isWhole ? this.handedOn(allowed, run) : undefined;
    return this.judgeRun(run, this.bound, inherited);
  }

  private mayInherit(): boolean {
    const given = this.frame.inherited?.given;
    if (!given) return true;
    const readings = this.analysis?.readings ?? readingsOf(NO_PARSER, this.call, this.state);
    return staysOrdinary(given, readings, this.state) && !this.isWithheld();
  }

  /** The approval that what the call runs gets from it. A wide grant has none for code that stands in the command. */
  private handedOn(allowed: Vote, run: Run): InheritedApproval | undefined {
    const whole = { ruling: rulingOf(allowed), covers: "all" } as const;
    if (!allowed.wide) return whole;
    if (!run.stored) return undefined;
    const given = givenBeyond(allowed.wide, this.call);
    return given.length > 0 ? { ...whole, given } : whole;
  }

  /** Whether a built-in rule knows a reason not to approve the call. */
  private isWithheld(): boolean {
    const { context } = this.frame;
    const rules = context.policy.builtIn.rules("rule", this.call.name);
    return byDefault(rules, context, this.evaluator(YES))?.kind === "refused";
  }

  private votes(): Vote[] {
    const { call } = this;
    const { context } = this.frame;
    const votes: Vote[] = [];
    for (const [layer, table] of layersOf(context)) {
      if (!table || (layer === "guard" && (this.analysis?.isHelpOrVersion || !isKnown(call.name)))) continue;
      for (const [rule, matches, mayAllow] of this.rulesIn(table)) {
        if (layer === "guard" && !rule.guard) continue;
        const vote = voteOf(rule, layer, table, context, this.evaluator(matches, layer));
        if (vote?.wide && this.isWithheld()) continue;
        if (vote && (mayAllow || vote.decision !== "allow")) votes.push(vote);
      }
    }
    return votes;
  }

  /** Whether the run is this same call, followed under its name in lower case. */
  private isLowerCased({ actions: [first] }: Run): boolean {
    const { name } = this.call;
    return first?.kind === "call" && first.name !== name && first.name === name.toLowerCase();
  }

  /** Whether a routine name covers it: the program is unknown, or its parser approves these words in such a task. */
  private isRoutine(): boolean {
    const { call, analysis } = this;
    const { context, readsOnly } = this.frame;
    if (call.identity === "script" || !this.isOurs()) return false;
    if (!analysis) return true;
    if (this.isWithheld()) return false;
    const approval = routineApproval(call, analysis, this.state);
    return approveIfModeAllows(approval, context, readsOnly, () => call.name).decision === "allow";
  }

  /** Whether it is a named program, or code that lies in the project. */
  private isOurs(): boolean {
    const written = this.call.words[0]?.text ?? "";
    return isKnown(written) && (this.call.identity === "program" || isIn("project", written, this.state) === YES);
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
    for (const rule of concatenated([...named.map((own) => table.rules("rule", own)), table.rules("rule")])) {
      const matching = (names: readonly string[]): Truth => some(names, (own) => match(rule.subject, own, this.state));
      const matches = matching(all);
      if (matches === NO) continue;
      // No guard has seen a program that is not known.
      found.push([rule, matches, isKnown(name) && (all.length === genuine.length || matching(genuine) === YES)]);
    }
    return found;
  }

  private pathSpellings(written: string): string[] {
    const { world } = this.frame.context;
    const path = clean(absolute(this.call.cwd, written));
    const inHome = world.home && below(world.home, path);
    const inProject = world.projects.flatMap((project) => below(project, path) || []);
    return [
      path,
      ...(inHome ? [`~/${inHome}`] : []),
      ...inProject.flatMap((rest) => (rest.includes("/") ? [`./${rest}`, rest] : `./${rest}`)),
    ];
  }

  private evaluator(matches: Truth, layer?: Layer): RuleEvaluator {
    // An untrusted project's facts must not reach the user's rules.
    const counts = layer !== "project" || !!this.frame.context.policy.trusted;
    const recurse: MatchState["recurse"] = (words, onward, bound) => this.recurse(words, onward, bound, counts);
    return (rule, table) =>
      concatenated(
        this.readingsFor(rule, table).map((reading) => {
          const state = freshMatchState(this.state, reading, recurse);
          if (typeof rule.subject !== "string") match(rule.subject, this.call.name, state);
          const tried = tryRule(rule, matches, state);
          if (state.bound && counts && table !== state.context.policy.builtIn)
            this.bound = withFacts(this.bound, state.bound);
          return tried;
        }),
      );
  }

  private readingsFor({ parameters }: Rule, table: Table): readonly Reading[] {
    const { call, state } = this;
    const { builtIn, user, grants } = state.context.policy;
    const own = table === builtIn ? undefined : parserIn(table === grants ? user : table, call.name, state);
    const parser = own ?? this.analysis?.parser ?? NO_PARSER;
    const readings = this.readings.get(parser) ?? readingsOf(parser, call, state);
    this.readings.set(parser, readings);
    const lacksValue =
      parameters &&
      readings[0]?.options.some(
        (option) => isNamed(option, parameters) && !(option.declared && option.values.length > 0),
      );
    return lacksValue ? readingsOf(parser, call, state, parameters) : readings;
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

  private judgeRun(
    { actions, where, language, stored }: Run,
    bound: Facts | undefined,
    inherited?: InheritedApproval,
  ): Step[] {
    const { frame, call } = this;
    const via: Facts = {
      [`:via/${call.name}`]: [],
      ":via": [call.name],
      ...(language && { ":code": [language] }),
      ...(stored && { ":stored": [] }),
    };
    const added = withFacts(withFacts(via, this.analysis?.facts), bound);
    this.added = withFacts(this.added, added);
    // The finding that the code is unread already speaks for all that is only unmatched in it, unless an extra approved it.
    const seen: InheritedApproval | undefined =
      language && !this.isVouchedFor
        ? { ruling: { ...NEUTRAL, reason: `seen in ${language} code` }, covers: "all" }
        : undefined;
    return this.judgeActions(
      actions,
      frameWith(frame, {
        call: undefined,
        callers: withCaller(frame, call),
        facts: withFacts(frame.facts, added),
        remote: frame.remote || where === "remote" || where === "container",
        readsOnly: frame.readsOnly || where !== undefined,
        spotted: frame.spotted || language !== undefined,
        inherited: inherited ?? seen ?? frame.inherited,
      }),
    );
  }

  private defaultRuling(): Vote {
    const { call, analysis } = this;
    const { context, readsOnly } = this.frame;
    if (call.identity === "script") return NEUTRAL;
    if (!isKnown(call.words[0]?.text ?? ""))
      return unmatched("the name of the program is only known when it runs, so it could be any");
    if (call.identity === "stranger") return unmatched(strangerReason(call.words[0]?.text ?? "", this.state));
    const rules = context.policy.builtIn.rules("rule", call.name);
    const byRules = analysis?.isHelpOrVersion ? undefined : byDefault(rules, context, this.evaluator(YES));
    const subject = (): string => commandText([{ text: call.name }, ...(analysis?.readings?.[0]?.path ?? [])]);
    if (byRules?.kind === "refused") return { ...unmatched(`${subject()}: ${byRules.reason}`), objects: true };
    if (!analysis) {
      const [reading] = this.readings.get(NO_PARSER) ?? readingsOf(NO_PARSER, call, this.state);
      return unmatched(unknownProgramReason(freshMatchState(this.state, reading)));
    }
    return approveIfModeAllows(analysis.approval, context, readsOnly, subject);
  }
}
