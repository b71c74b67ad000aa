// When nobody is there to answer, whatever would wait for a person is denied instead.

import type { World } from "../base/world.ts";
import { isSet } from "../judge/model/settings.ts";
import { stops, type Verdict } from "../judge/model/verdict.ts";
import type { Settings } from "../policy/settings.ts";
import type { Environment } from "../system/io/locations.ts";

const VARIABLE = "MAYI_UNATTENDED";

interface Surroundings {
  readonly settings: Settings;
  readonly world: Pick<World, "env">;
}

/** For when no policy could be loaded. */
export const isUnattendedBy = (env: Environment): boolean => isSet(VARIABLE, { env: (name) => env[name] });

export const isUnattended = ({ settings, world }: Surroundings): boolean =>
  !!settings.unattended || isSet(VARIABLE, world);

/** The denial that stands in for a prompt. It keeps the verdict's source and advice. */
export const inPlaceOfPrompt = (verdict: Verdict): Verdict => ({
  ...verdict,
  decision: "deny",
  reason: `${verdict.reason.replace(/\.$/, "")}. That needs a person, and this run is unattended`,
});

/** The verdict, or a denial if it asks and nobody is there. An unmatched call stays the host's to decide. */
export const unlessUnattended = (verdict: Verdict, surroundings: Surroundings): Verdict =>
  verdict.decision === "ask" && stops(verdict) && isUnattended(surroundings) ? inPlaceOfPrompt(verdict) : verdict;
