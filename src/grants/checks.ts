// Runs the checks of many grants without holding each check against all of them.

import { type CheckResult, runCheck } from "../judge/checks/index.ts";
import type { PolicySet } from "../judge/model/request.ts";
import type { Check } from "../policy/compile/checks.ts";
import type { Rule, RuleKind } from "../policy/model.ts";
import { Table } from "../policy/table.ts";

const mayObject = ({ body }: Rule): boolean => /"decision":"(ask|deny)"|"t":"may-i"/.test(JSON.stringify(body));

interface Sorted {
  readonly byGrant: Map<string | undefined, Rule[]>;
  readonly objecting: readonly Rule[];
}

/** The grants that one check needs: its own, and with `withObjections` those that may ask or deny. */
class Subset extends Table {
  private readonly sorted: (kind: RuleKind, program?: string) => Sorted;
  private readonly grant: string;
  private readonly withObjections: boolean;

  constructor(sorted: Subset["sorted"], grant: string, withObjections: boolean) {
    super();
    this.sorted = sorted;
    this.grant = grant;
    this.withObjections = withObjections;
  }

  override rules(kind: RuleKind, program?: string): readonly Rule[] {
    const { byGrant, objecting } = this.sorted(kind, program);
    return [...(byGrant.get(this.grant) ?? []), ...(this.withObjections ? objecting : [])];
  }
}

/** Gives `runCheck` for the policy. No other grant undoes a denial, and only one that objects undoes an approval. */
export function checkerFor(policy: PolicySet): (check: Check) => CheckResult {
  const known = new Map<string, Sorted>();
  function sorted(kind: RuleKind, program?: string): Sorted {
    const key = `${kind} ${program}`;
    let found = known.get(key);
    if (found) return found;
    const rules = policy.grants?.rules(kind, program) ?? [];
    found = { byGrant: new Map(), objecting: rules.filter(mayObject) };
    for (const rule of rules) found.byGrant.set(rule.grant, [...(found.byGrant.get(rule.grant) ?? []), rule]);
    known.set(key, found);
    return found;
  }
  return (check) => {
    const { grant, expected } = check;
    if (grant === undefined || (expected !== "allow" && expected !== "deny")) return runCheck(policy, check);
    const quick = runCheck({ ...policy, grants: new Subset(sorted, grant, expected === "allow") }, check);
    return quick.met ? quick : runCheck(policy, check);
  };
}
