// In the browser: the top prompts, and the table of decisions whose rows open to the trace.

import { asNumber, asSecond, badge, byId, LABELS, labelOfRuling, laneName, make } from "./common.page.js";

function copyButton(code) {
  const button = make("button.copy", { type: "button" }, "Copy");
  button.onclick = async () => {
    // Where the clipboard is refused, the line is at least selected.
    getSelection().selectAllChildren(code);
    await navigator.clipboard?.writeText(code.textContent).then(
      () => button.replaceChildren("Copied"),
      () => {},
    );
  };
  return button;
}

export function lineToCopy(line) {
  const code = make("code", { title: line }, line);
  return make("span.line", {}, code, copyButton(code));
}

/** The children of a `dl`, for those pairs that have a value. */
export const factList = (pairs) =>
  pairs.flatMap(([name, value]) => (value ? [make("dt", {}, name), make("dd", {}, value)] : []));

export function drawCauses(causes) {
  function draw({ name, count, approved, allow, guard, reason }) {
    return make(
      "div.cause",
      {},
      make("span.count", {}, asNumber(count)),
      make("span.meter", {}, make("i", { style: `width:${(100 * count) / causes[0].count}%` })),
      make("code.name", { title: name }, name),
      make("span.note", {}, `${asNumber(approved)} approved`),
      allow
        ? lineToCopy(allow)
        : make("span.note.why", { title: reason }, guard ? `Guard ${guard}: ${reason}` : reason),
    );
  }
  byId("causes").replaceChildren(...(causes.length ? causes.map(draw) : [make("p.empty", {}, "No prompts.")]));
}

function originOf({ source, guard, rule }) {
  const who = guard ? `guard ${guard}` : source !== "unmatched" && source;
  return [who, rule && `${rule.file}:${rule.line}`].filter(Boolean).join(" · ");
}

function drawSteps(steps) {
  function draw(step) {
    const why = !step.inherited && make("p", {}, step.reason, make("span.note", {}, originOf(step)));
    return make("li", {}, badge(labelOfRuling(step)), make("code", {}, step.text), why, drawSteps(step.steps ?? []));
  }
  return steps.length > 0 && make("ul.trace", {}, ...steps.map(draw));
}

/** What lifts a denial may be a sentence, and no line to type. */
const drawRemedy = (text) => (/^\/?may-i /.test(text) ? lineToCopy(text) : text);

export function drawEntry(entry) {
  const { verdict, remedies } = entry;
  const { advice } = verdict;
  const changes = [
    entry.redacted && "Secrets were redacted.",
    entry.clipped && "The command was clipped.",
    entry.traceClipped && "Some steps were left out.",
  ];
  const facts = Object.entries({
    Reason: verdict.reason,
    "Decided by": originOf(verdict),
    "Safer way": advice && [advice.text, advice.command].filter(Boolean).join(": "),
    Host: entry.client,
    Tool: entry.tool,
    Directory: entry.cwd,
    Session: entry.session,
    Subagent: [entry.agentType, entry.agent].filter(Boolean).join(" "),
    Mode: entry.mode,
    Took: `${entry.ms} ms`,
    Note: changes.filter(Boolean).join(" "),
  });
  const ways = factList([
    ["Permit once", drawRemedy(remedies?.once)],
    ["From now on", drawRemedy(remedies?.always)],
  ]);
  const permit = ways.length > 0 && make("dl.remedies", {}, ...ways);
  const story = make("div", {}, make("pre", {}, entry.command), drawSteps(verdict.trace), permit);
  return make("div.entry", {}, story, make("dl", {}, ...factList(facts)));
}

const ANSWERS = ["", "Prompted", "Approved"];

function drawRow({ index, time, lane, label, command, reason }, entryAt) {
  const { name, id } = laneName(lane);
  const summary = make(
    "summary",
    {},
    make("time", {}, asSecond(time)),
    badge(LABELS[label]),
    make("code", {}, command),
    make("span.note.why", { title: reason }, make("b"), reason),
    make("span.note.who", { title: lane.project }, `${name} · ${id}`),
  );
  const row = make("details", {}, summary);
  async function fill() {
    if (!row.open) return;
    const content = await entryAt(index).then(drawEntry, ({ message }) => make("p.empty", {}, message));
    summary.nextSibling?.remove();
    row.append(content);
  }
  row.addEventListener("toggle", fill);
  return row;
}

/** Returns a function that makes the container list these rows. Those that stay are not drawn again, so they stay open. */
export function rowList(container, entryAt) {
  let drawn = new Map();
  let lastEmpty;
  return (rows, empty) => {
    const wanted = new Map(rows.map((row) => [row, drawn.get(row) ?? drawRow(row, entryAt)]));
    for (const [row, element] of drawn) if (!wanted.has(row)) element.remove();
    lastEmpty?.remove();
    let next = container.firstChild;
    for (const [{ answer }, element] of wanted) {
      element.querySelector("summary b").textContent = ANSWERS[answer];
      if (element === next) next = next.nextSibling;
      else container.insertBefore(element, next);
    }
    lastEmpty = rows.length === 0 && empty ? container.appendChild(make("p.empty", {}, empty)) : undefined;
    drawn = wanted;
  };
}
