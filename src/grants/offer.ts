// What to type after `allow` so that a call, and the next one like it, is approved.

import { attempt } from "../base/memo.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../judge/checks/imaginary.ts";
import { frameOf } from "../judge/index.ts";
import { knowledgeFrom } from "../judge/programs/knowledge.ts";
import type { Table } from "../policy/table.ts";
import { actionsOf } from "../shell/index.ts";
import { type Draft, proposeGrant } from "./allow.ts";
import type { Clause } from "./clauses.ts";
import { granting, isApproved, type Scenario, verdictOn } from "./parts.ts";
import { wideClause } from "./wide.ts";

export interface Offer {
  /** `allow`, with its option if it needs one. */
  readonly words: "allow" | "allow --wide";
  readonly command: string;
  readonly draft: Draft;
}

export const oneOffIn = ({ clauses }: Draft): string | undefined => clauses.find(({ oneOff }) => oneOff)?.oneOff;

function draftOf(scenario: Scenario, wide: boolean): Draft | undefined {
  const proposal = proposeGrant(scenario, { wide });
  return proposal.kind === "grant" && proposal.draft.lifts.length === 0 ? proposal.draft : undefined;
}

/** The offer of these commands, if there is one for each rule and their grant approves the scenario's request. */
function offerOf(scenario: Scenario, wide: boolean, commands: readonly (string | undefined)[]): Offer | undefined {
  if (commands.length === 0 || commands.includes(undefined)) return undefined;
  const command = [...new Set(commands)].join("; ");
  const { policy, request } = scenario;
  const draft = draftOf({ ...scenario, request: { ...request, command } }, wide);
  if (!draft || oneOffIn(draft)) return undefined;
  const after = verdictOn({ ...scenario, policy: granting(draft, policy.builtIn)(policy) });
  return isApproved(scenario, after) ? { words: wide ? "allow --wide" : "allow", command, draft } : undefined;
}

const labelOf = ({ kind, label }: Clause): string | undefined => (kind === "rule" ? label : undefined);

/**
 * The grants for a command that are likely to match again, the narrowest first: its own words, its everyday form, and
 * a wide grant. None lifts a guard, and none is offered that says no more than the one before it.
 */
export function offersFor(scenario: Scenario): Offer[] {
  if (!("command" in scenario.request)) return [];
  const plain = draftOf(scenario, false)?.clauses ?? [];
  const own = offerOf(scenario, false, plain.map(labelOf));
  const isEveryday = plain.some(({ everyday }) => everyday);
  const heads = plain.map((clause) => clause.everyday ?? labelOf(clause));
  const everyday = isEveryday ? offerOf(scenario, false, heads) : undefined;
  const wider = everyday ? [] : (draftOf(scenario, true)?.clauses ?? []);
  const wide = offerOf(
    scenario,
    true,
    wider.map(({ typed }) => typed),
  );
  const offers = [own, everyday, wide].filter((offer) => offer !== undefined);
  return offers.filter(({ command }, at) => command !== offers[at - 1]?.command);
}

/** Gives the function from the text of one call to the command for its wide grant, in the imaginary project. */
export function wideCommandBy(builtIn: Table): (text: string) => string | undefined {
  const world = imaginaryWorld();
  return (command) =>
    attempt(() => {
      const { context } = frameOf({ builtIn }, world, { command, cwd: IMAGINARY_PROJECT });
      const [call, ...others] = actionsOf(command, IMAGINARY_PROJECT, knowledgeFrom(context));
      return call?.kind === "call" && others.length === 0 ? wideClause(call, context).typed : undefined;
    });
}
