// Whether a guard that nothing may lift objects to a request, even where a stricter vote hides it in the verdict.

import type { World } from "../base/world.ts";
import { judge } from "../judge/index.ts";
import type { PolicySet, Request } from "../judge/model/request.ts";
import { faults, type Verdict } from "../judge/model/verdict.ts";
import { Table } from "../policy/table.ts";

export function sealedIn({ builtIn, user }: PolicySet, world: World, request: Request, verdict: Verdict): boolean {
  const isSealed = (name: string | undefined): boolean => !!name && !!builtIn.guard(name)?.sealed;
  const objects = ({ trace }: Verdict): boolean => faults(trace).some(({ guard }) => isSealed(guard));
  if (objects(verdict)) return true;
  const others = builtIn.index.guards.filter((name) => !isSealed(name)).map((name) => [name, "off"]);
  const guards = { ...user?.settings.guards, ...Object.fromEntries(others) };
  const settings = { safeVariables: user?.settings.safeVariables, guards };
  return objects(judge({ builtIn, user: new Table(new Map([["settings", settings]])) }, world, request));
}
