// In the browser: the undo history, the policy in force, and the box that judges a command.

import { asNumber, asSecond, badge, byId, labelOfRuling, make } from "../report/common.page.js";
import { drawEntry, factList, lineToCopy } from "../report/table.page.js";

/** Resolves to the server's answer. If the server refuses, the error has `isRefusal`. */
export async function ask(query, input = {}) {
  const response = await fetch(`${location.pathname.replace(/\/?$/, "/")}${query}`, {
    method: "POST",
    body: JSON.stringify(input),
  });
  if (response.ok) return response.json();
  throw Object.assign(new Error(await response.text()), { isRefusal: true });
}

const lastDrawn = new Map();

/** Drawing the same again would only lose the reader's selection. */
function hasChanged(name, data) {
  const text = JSON.stringify(data);
  return lastDrawn.get(name) !== text && lastDrawn.set(name, text);
}

const fillList = (id, items, empty) =>
  byId(id).replaceChildren(...(items.length > 0 ? items : [make("p.empty", {}, empty)]));

export function offerProjects(projects) {
  for (const select of [byId("policy-project"), byId("try-project")]) {
    const offered = [...select.options].map(({ value }) => value);
    const added = projects.filter(({ path }) => !offered.includes(path));
    select.append(...added.map(({ path, name }) => make("option", { value: path }, name)));
  }
}

export async function drawUndo() {
  const view = await ask("undo");
  if (!hasChanged("undo", view)) return;
  function draw({ time, command, project, undone, hasEnded, changes, line }) {
    const notes = [project, !hasEnded && "its end was not seen"].filter(Boolean).join(" · ");
    const what = make(
      "div",
      {},
      make("code", {}, command),
      make("span.note", {}, notes),
      make("dl", {}, ...factList(changes)),
    );
    const action = undone ? make("span.note.count", {}, "Undone") : lineToCopy(line);
    return make("div.item.saved", {}, make("time", {}, asSecond(Date.parse(time))), what, action);
  }
  const older = view.older > 0 ? [make("p.empty", {}, `${asNumber(view.older)} older: /may-i undo --list --all`)] : [];
  byId("undo-status").textContent = `Undo is ${view.status}.`;
  fillList(
    "undo-calls",
    [...view.calls.map(draw), ...older],
    "When a call deletes or overwrites something, it appears here.",
  );
}

const LEVELS = ["deny", "ask", "off"];

function drawGuard({ name, summary, level, usual }) {
  const change = level !== usual && make("b", {}, ` (${usual} by default)`);
  return make("div.item", {}, badge(level), make("code", {}, name), make("span.note.wide", {}, summary, change));
}

function drawExtra({ name, summary, isOn, line }) {
  const state = make(isOn ? "span.badge.allow" : "span.badge", {}, isOn ? "on" : "off");
  return make("div.item", {}, state, make("code", {}, name), make("span.note", {}, summary), lineToCopy(line));
}

const drawGrant = ({ name, reach, line }) =>
  make("div.item.grant", {}, make("code", {}, name), make("span.note", {}, reach), lineToCopy(line));

export async function drawPolicy() {
  const view = await ask("policy", { project: byId("policy-project").value });
  if (!hasChanged("policy", view)) return;
  const trust = view.isTrusted ? "trusted" : "not trusted, so it only asks and denies until /may-i trust";
  byId("policy-files").replaceChildren(
    ...factList([
      ["Your policy", view.config ?? "none"],
      ["The project's", view.projectPolicy ? `${view.projectPolicy}, ${trust}` : "none"],
      ...view.problems.map((problem) => ["Error", make("pre", {}, problem)]),
    ]),
  );
  const guards = view.guards.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  fillList("grants", view.grants.map(drawGrant), "None yet. After a prompt, /may-i allow makes one.");
  fillList("extras", view.extras.map(drawExtra), "None can be switched on here.");
  fillList("guards", guards.map(drawGuard), "None.");
}

const TYPING = 150;
let edits = 0;

/** Judges once the typing pauses. An answer that a later edit has overtaken is dropped. */
export async function judgeTyped() {
  const edit = ++edits;
  await new Promise((resume) => setTimeout(resume, TYPING));
  if (edit !== edits) return;
  const typed = { command: byId("command").value, project: byId("try-project").value, mode: byId("mode").value };
  const draw = (entry) => [
    make("p.verdict", {}, badge(labelOfRuling(entry.verdict)), entry.verdict.reason),
    drawEntry(entry),
  ];
  const failed = ({ message }) => [make("p.notice", {}, `It could not be judged: ${message}`)];
  const parts = typed.command.trim() ? await ask("judge", typed).then(draw, failed) : [];
  if (edit === edits) byId("judged").replaceChildren(...parts);
}
