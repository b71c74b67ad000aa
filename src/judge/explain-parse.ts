// How each program in a command has its words split, for `may-i parse` and for writing grants.

import { showHoles } from "../base/text/holes.ts";
import type { World } from "../base/world.ts";
import type { Parser } from "../policy/model.ts";
import { actionsOf } from "../shell/index.ts";
import type { Action, Call, Word } from "../shell/state/actions.ts";
import type { Reading } from "./arguments/split.ts";
import { frameOf } from "./index.ts";
import type { JudgeContext } from "./model/context.ts";
import type { CommandRequest, PolicySet } from "./model/request.ts";
import { knowledgeFrom } from "./programs/knowledge.ts";
import { parserIn, readingsOf } from "./programs/profile.ts";

export interface ParsedCall {
  readonly program: string;
  readonly parser?: { readonly file: string; readonly line: number };
  readonly subcommands: readonly string[];
  readonly options: readonly {
    readonly name: string;
    readonly values: readonly string[];
    readonly declared: boolean;
  }[];
  readonly operands: readonly string[];
  readonly bindings: Readonly<Record<string, readonly string[]>>;
  readonly effects: readonly { readonly verb: string; readonly words: readonly string[] }[];
}

/** Every call among the actions, outermost first. */
export const callsIn = (actions: readonly Action[]): Call[] =>
  actions.flatMap((action) => {
    if (action.kind === "task") return callsIn(action.actions);
    return action.kind === "call" ? [action, ...action.runs.flatMap((run) => callsIn(run.actions))] : [];
  });

const texts = (words: readonly Word[]): string[] => words.map(({ text }) => showHoles(text));

/** The likeliest reading, by the parser that the user's rules get. */
export function usualReading(call: Call, context: JudgeContext): { parser?: Parser; reading: Reading } {
  const state = { context, cwd: call.cwd, remote: call.remote, call };
  const parser = parserIn(context.policy.user, call.name, state) ?? parserIn(context.policy.builtIn, call.name, state);
  return { parser, reading: readingsOf(parser ?? {}, call, state)[0] as Reading };
}

function describe(call: Call, context: JudgeContext): ParsedCall {
  const { parser, reading } = usualReading(call, context);
  const { path, options, operands, bindings } = reading;
  return {
    program: showHoles(call.name),
    ...(parser && { parser: { file: parser.file, line: parser.line } }),
    subcommands: texts(path),
    options: options.map(({ names, values, declared }) => ({
      name: showHoles(names[0] ?? ""),
      values: texts(values),
      declared,
    })),
    operands: texts(operands.filter((word) => !path.includes(word))),
    bindings: Object.fromEntries([...bindings].map(([name, groups]) => [name, texts(groups.flat())])),
    effects: call.profile?.effects.map(({ verb, words }) => ({ verb, words: texts(words) })) ?? [],
  };
}

export function explainParse(policy: PolicySet, world: World, request: CommandRequest): ParsedCall[] {
  const { context } = frameOf(policy, world, request);
  return callsIn(actionsOf(request.command, request.cwd, knowledgeFrom(context))).map((call) =>
    describe(call, context),
  );
}
