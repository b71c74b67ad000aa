// `may-i allow`: writes the narrowest useful grant for a command, or passes it once.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Draft, GrantProposal, Wishes } from "../../grants/allow.ts";
import { offersFor, oneOffIn } from "../../grants/offer.ts";
import { isApproved, verdictOn } from "../../grants/parts.ts";
import { proposePrefixGrant } from "../../grants/prefix.ts";
import { exactCall } from "../../hosts/passes.ts";
import { type Recalled, recaller } from "../../hosts/rebuild-call.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { issuePass, PASS_MINUTES } from "../../system/state/passes.ts";
import { counted, localTime } from "../common/figures.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { deciderOf, shortPath } from "../common/trace.ts";
import { pruned, untilIn } from "./expiry.ts";
import { objectionToPass, proposalFor, remediesFor, remedyLines, typed } from "./remedy.ts";
import {
  type Added,
  appended,
  breach,
  checksBrokenBy,
  grantLines,
  isStored,
  LISP_DETAILS,
  reachOf,
  resultFor,
} from "./store.ts";
import {
  CLIENT_DETAILS,
  type GrantSubject,
  here,
  lineFor,
  SCOPES,
  scopeOf,
  subjectOf,
  TOOL_DETAILS,
  titleOf,
  verb,
  wildcardsIn,
  withLastScopes,
} from "./subject.ts";
import { DEPTH, type Recall, repeatsIn, repeatsSavedBy, subjectsOf } from "./suggestions.ts";
import {
  doubtAbout,
  EARLIER_TURN,
  type GrantOutcome,
  isFromEarlierTurn,
  needless,
  reportRefusal,
  unconfirmed,
} from "./unchanged.ts";

const MAX_LISTED = 5;

function passOnce(subject: GrantSubject, context: CliContext): GrantOutcome {
  const { env, config, paint } = context;
  const scenario = recaller(env, config)(subject);
  const verdict = verdictOn(scenario);
  const objection = objectionToPass(scenario, subject, verdict);
  if (objection) return reportRefusal(subject, objection, [], context);
  if (isApproved(scenario, verdict)) return needless(subject, verdict, context);
  if (isFromEarlierTurn(subject, context)) return unconfirmed(subject, EARLIER_TURN, "allow --once", context);
  const exact = exactCall(scenario.event.engine, scenario.call);
  // From a terminal, the next try may well be a new run of the host.
  const call = subject.client ? { ...exact, session: undefined } : exact;
  issuePass(env, call);
  const where = `${call.session ? "this session, in " : ""}${shortPath(call.cwd, env)}`;
  return {
    json: { outcome: "passed", minutes: PASS_MINUTES },
    lines: [
      `${paint("green", "Allowed once:")} ${titleOf(subject, 400)}`,
      `Exactly this passes one time within ${PASS_MINUTES} minutes, in ${where}.`,
      verdict.source !== "unmatched" &&
        `It would have been stopped by ${deciderOf(verdict, env)}: ${oneLine(redact(verdict.reason), 300)}`,
      `To undo: ${paint("cyan", verb(context, "revoke"))}`,
    ],
  };
}

/** What else in the log it would have allowed. `recall` has the policy as it was without the grant. */
function alsoAllowed(draft: Draft, subject: GrantSubject, recall: Recall, context: CliContext) {
  const subjects = subjectsOf(draft);
  const repeats = repeatsIn(
    here(context).log.newestFirst(),
    DEPTH.quick,
    ({ command }, names) => command !== subject.command && [...subjects].some((name) => names.has(name)),
  );
  const without = (described: GrantSubject): Recalled => {
    const scenario = recall({
      ...described,
      session: described.session === subject.session ? subject.session : undefined,
    });
    return { ...scenario, policy: { ...scenario.policy, grants: recall(subject).policy.grants } };
  };
  return repeatsSavedBy(draft, repeats, without).map(({ entry, count }) => ({ command: titleOf(entry, 100), count }));
}

interface Order extends Wishes {
  /** The subject's command stands for itself and anything after it, or also for the rest of its last word. */
  readonly star?: "after" | "within";
  readonly args: Arguments;
}

interface Attempt {
  readonly proposal: GrantProposal;
  readonly doubt?: string;
  readonly added?: Added;
}

/** The scenario at the new grant's last moment, so that one that ends sooner does not make it needless. */
function atEndOf({ until }: Wishes, scenario: Recalled): Recalled {
  const now = (): number => (until ? Date.parse(until) - 1 : Infinity);
  return { ...scenario, world: Object.create(scenario.world, { now: { value: now } }) };
}

/** Proposes the grant, and saves it if nothing speaks against it. `recall` first reads the policy under the lock. */
function attemptGrant(subject: GrantSubject, order: Order, recall: Recall, context: CliContext): Promise<Attempt> {
  const { star, args: _, ...wishes } = order;
  return editGrants(context, (stored, save): Attempt => {
    const old = pruned(stored);
    const scenario = atEndOf(wishes, recall(subject));
    const isPrefix = star !== undefined && !wishes.wide;
    const proposal = isPrefix ? proposePrefixGrant(scenario, wishes, star === "within") : proposalFor(scenario, wishes);
    if (proposal.kind !== "grant" || isStored(old, proposal.draft)) return { proposal };
    const doubt = doubtAbout(proposal.draft, subject, context);
    if (doubt) return { proposal, doubt };
    const { text, added } = appended(old, proposal.draft);
    const [broken] = checksBrokenBy({ file: old.file, text }, proposal.draft, subject, context);
    if (broken) return { proposal: { ...proposal, kind: "refused", reason: breach(broken, context).message } };
    save(text);
    return { proposal, added };
  });
}

/** The verb and its options, to be typed again. */
function wordsOf(args: Arguments, more = ""): string {
  const options = [...SCOPES, "any-operands", "wide"].filter(args.has).map((name) => `--${name}`);
  return ["allow", ...options, ...args.values("for").map((length) => `--for ${length}`)].join(" ") + more;
}

/** What the grant leaves out, and the line for one that lasts, if it is word for word. */
function reachLines(draft: Draft, order: Order, scenario: Recalled, context: CliContext): GrantOutcome["lines"] {
  const { paint } = context;
  const oneOff = oneOffIn(draft);
  const isPlain = !order.wide && !order.anyOperands && !order.star;
  const offer = isPlain && draft.lifts.length === 0 ? offersFor(scenario).at(-1) : undefined;
  const isWider = offer && offer.draft.clauses[0]?.label !== draft.clauses[0]?.label;
  const words = wordsOf(order.args, offer?.words === "allow --wide" ? " --wide" : "");
  const line = isWider && lineFor(context, words, { tool: "Bash", command: offer.command });
  const bare = isPlain && draft.clauses.find(({ label }) => scenario.policy.builtIn.parser(label))?.label;
  return [
    bare &&
      paint("yellow", `That is \`${bare}\` with no word after it. To cover more, name a subcommand or add --wide.`),
    oneOff && paint("yellow", `It spells out \`${oneLine(oneOff, 40)}\`, so it can hardly match again.`),
    line && `For others like it too: ${paint("cyan", line)}`,
    ...(draft.limits ?? []).map((limit) => paint("yellow", `Limit: ${oneLine(redact(limit), 300)}.`)),
    draft.clauses.some(({ marker }) => marker)
      ? "Options that may run code or reach another folder, machine or user are not covered. Guards still apply."
      : order.star && "Other options are not covered, since one may run code or write elsewhere. Guards still apply.",
  ];
}

function headingOf({ clauses }: Draft, order: Order, context: CliContext): string {
  const reach = clauses.every(({ facts }) => facts?.length) && !order.session ? "" : ` ${reachOf(order, context)}`;
  const end = order.until ? ` until ${localTime(order.until).slice(0, 16)}` : "";
  return context.paint("green", `Allowed${reach}${end}, from the next call:`);
}

async function grant(subject: GrantSubject, order: Order, context: CliContext): Promise<GrantOutcome> {
  const { env, config, paint } = context;
  const recall = recaller(env, config);
  const { proposal, doubt, added } = await attemptGrant(subject, order, recall, context);
  if (proposal.kind === "refused") {
    const remedies = order.star ? {} : remediesFor(recall(subject), subject, proposalFor(recall(subject)), context);
    const isSame = remedies.always === typed(context, wordsOf(order.args), subject);
    return reportRefusal(
      subject,
      proposal.reason,
      remedyLines(isSame ? { once: remedies.once } : remedies, context),
      context,
    );
  }
  if (doubt) return unconfirmed(subject, doubt, wordsOf(order.args), context);
  if (proposal.kind === "needless" || !added) return needless(subject, proposal.verdict, context);

  const { draft } = proposal;
  const { clauses, lifts, overrides, limits = [] } = draft;
  const covers = clauses.map((clause) => oneLine(clause.covers, 400));
  const others = alsoAllowed(draft, subject, recall, context);
  const { verdict, line } = resultFor(subject, context);
  const calls = others.reduce((sum, { count }) => sum + count, 0);
  const details = { until: order.until, limits: limits.map((limit) => redact(limit)), oneOff: !!oneOffIn(draft) };
  return {
    json: { outcome: "granted", grant: added, covers, lifts, alsoAllows: others, verdict, ...details },
    lines: [
      headingOf(draft, order, context),
      ...covers.map((text) => `  ${text}`),
      ...reachLines(draft, order, recall(subject), context),
      ...lifts.map((name) => paint("yellow", `The guard ${name} no longer asks about this.`)),
      ...overrides.map((ruling) => paint("yellow", `It overrides the ask of ${deciderOf(ruling, env)}.`)),
      ...grantLines(added.text, order.args, context),
      line,
      calls > 0 && `It would also have allowed ${counted(calls, "call")} in the log:`,
      ...others.slice(0, MAX_LISTED).map(({ command, count }) => `  ${count}× ${command}`),
      others.length > MAX_LISTED && `  and ${others.length - MAX_LISTED} more`,
      `Saved in ${shortPath(added.file, env)}. To undo: ${paint("cyan", verb(context, "revoke"))}`,
    ],
  };
}

/** A pass is for exact text, in which a star is the shell's own. */
function passAsTyped(named: GrantSubject, context: CliContext): GrantOutcome {
  return passOnce(named.tool === "Bash" ? { ...named, command: wildcardsIn(named).command } : named, context);
}

function grantAsTyped(named: GrantSubject, args: Arguments, context: CliContext): Promise<GrantOutcome> {
  const { command, prefix, extendsWord } = wildcardsIn(named);
  const isFamily = extendsWord && command.endsWith(":*");
  const order: Order = {
    ...scopeOf(args, named),
    until: untilIn(args),
    anyOperands: args.has("any-operands"),
    wide: args.has("wide"),
    ...(prefix !== undefined && { star: isFamily ? "within" : "after" }),
    args,
  };
  return grant({ ...named, command: prefix ?? command }, order, context);
}

export const allowCommand: Subcommand = {
  usage:
    "[--wide | --any-operands | --once] [--project] [--session] [--for TIME] [--lisp] [--tool NAME] [--client HOST] [--call ID | COMMAND]",
  summary: "Allow a command from now on, or the last one that was blocked or prompted",
  options: [...SCOPES, "any-operands", "wide", "for=", "lisp", "tool=", "client=", "call="],
  details: {
    "--project": "Only in this project",
    "--session": "Only in this session",
    "--once": "Only this exact command, one time; the only way past a deny",
    "--any-operands": "Also with any plain names after it",
    "--wide": "That program and subcommand, or that script, with any operands and options",
    "--for TIME": "Only for so long: 30m, 2h, 7d",
    ...LISP_DETAILS,
    "--call ID": "A call in the log, by the id that why or allow gave",
    ...TOOL_DETAILS,
    ...CLIENT_DETAILS,
  },
  takesCommand: true,
  async run(given, context) {
    const args = withLastScopes(given);
    if (args.has("once") && args.has("any-operands"))
      throw new UsageError("--once passes one exact command, not any operands");
    if (args.has("wide") && (args.has("once") || args.has("any-operands") || args.has("tool")))
      throw new UsageError("--wide goes with none of --once, --any-operands and --tool");
    if (args.has("once") && args.has("for")) throw new UsageError("--once lasts an hour, and takes no --for");
    const named = await subjectOf(args, context);
    const { json, lines } = args.has("once") ? passAsTyped(named, context) : await grantAsTyped(named, args, context);
    context.print(context.json ? JSON.stringify(json) : lines.filter((line) => typeof line === "string").join("\n"));
    return json.outcome === "refused" || json.outcome === "unconfirmed" ? 1 : 0;
  },
};
