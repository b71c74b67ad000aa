// In the browser: keeps the rows and the filters, and redraws when either changes.

import { axisFor, drawLanes, drawTiles, drawTimeline } from "./charts.page.js";
import { asMinute, byId, counted, LABELS, laneName, make } from "./common.page.js";
import { rowList } from "./table.page.js";

const FIRST_LANES = 10;
const MORE = 50;
const MAX_KEPT = 1000;

const NO_FILTER = { search: "", label: undefined, lane: undefined, period: undefined };
const filter = { ...NO_FILTER };

function matching(allRows) {
  const { label, lane, period } = filter;
  const words = filter.search.toLowerCase().split(/\s+/).filter(Boolean);
  return allRows.filter(
    (row) =>
      (label === undefined || row.label === label) &&
      (!lane || (lane.agent ? row.lane === lane : row.lane.session === lane.session)) &&
      (!period || (row.time >= period[0] && row.time < period[1])) &&
      words.every((word) => row.text.includes(word)),
  );
}

function drawFilters(update) {
  const { search, label, lane, period } = filter;
  const choice = (name, value) =>
    make("button", { ariaPressed: String(label === value), onclick: () => update({ label: value }) }, name);
  const choices = [choice("all", undefined), ...LABELS.map(choice)];
  const focused = [...byId("labels").children].indexOf(document.activeElement);
  byId("labels").replaceChildren(...choices);
  choices[focused]?.focus();
  byId("search").value = search;

  const active = Object.entries({
    period: period?.map((time) => asMinute(time)).join(" – "),
    lane: lane && Object.values(laneName(lane)).join(" "),
    label: LABELS[label],
    search: search && `“${search}”`,
  }).filter(([, text]) => text);
  const chip = ([key, text]) =>
    make("button", { title: "Remove this filter", onclick: () => update({ [key]: NO_FILTER[key] }) }, `Only ${text} ×`);
  byId("chips").replaceChildren(...active.map(chip));
}

function offerThemes() {
  let dark = matchMedia("(prefers-color-scheme: dark)").matches;
  byId("theme").onclick = () => {
    dark = !dark;
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
  };
}

/** The rows so far. `add` takes more of them in the form of data.ts, and the answers that earlier ones have had. */
function rowStore() {
  const [lanes, reasons, byIndex, rows] = [[], [], [], []];
  function add(news) {
    for (const [session, agent, agentType, project] of news.lanes) lanes.push({ session, agent, agentType, project });
    for (const reason of news.reasons) reasons.push(reason);
    let isInOrder = true;
    for (const [time, lane, label, answer, command, why] of news.rows) {
      const reason = reasons[why];
      const text = `${command}\n${reason}`.toLowerCase();
      const row = { index: byIndex.length, time, lane: lanes[lane], label, answer, command, reason, text };
      isInOrder &&= !(time < rows.at(-1)?.time);
      byIndex.push(row);
      rows.push(row);
    }
    if (!isInOrder) rows.sort((a, b) => a.time - b.time);
    for (const [index, answer] of news.answers ?? []) byIndex[index].answer = answer;
  }
  return { rows, lanes, add, rowAt: (index) => byIndex[index] };
}

/** Returns a `rowStore` whose `add` also draws. `entryAt` resolves to the whole decision of the row with that index. */
export function showActivity({ entryAt, pageSize, empty }) {
  const store = rowStore();
  const drawRows = rowList(byId("rows"), entryAt);
  const shown = { rows: pageSize, lanes: FIRST_LANES };

  function draw() {
    const rows = matching(store.rows);
    const axis = axisFor(rows[0]?.time ?? Date.now(), rows.at(-1)?.time ?? Date.now());
    drawTiles(rows);
    drawTimeline(rows, axis, (period) => update({ period }));
    drawLanes(rows, axis, shown.lanes, (lane) => update({ lane }));
    drawRows(rows.slice(-shown.rows).reverse(), store.rows.length > 0 ? "Nothing matches." : empty);
    byId("matches").textContent = `${counted(rows.length, "call")}, newest first. Open one for its trace.`;
    byId("more-rows").hidden = rows.length <= shown.rows;
  }

  function update(change) {
    Object.assign(filter, change);
    Object.assign(shown, { rows: pageSize, lanes: FIRST_LANES });
    drawFilters(update);
    draw();
  }

  for (const part of ["rows", "lanes"]) {
    byId(`more-${part}`).onclick = () => {
      shown[part] += MORE;
      draw();
    };
  }
  byId("search").oninput = ({ target }) => update({ search: target.value });
  offerThemes();
  drawFilters(update);
  function add(news) {
    const before = store.rows.length;
    store.add(news);
    // New rows must not push the one that is being read off the list.
    if (byId("rows").querySelector("[open]")) shown.rows = Math.min(shown.rows + store.rows.length - before, MAX_KEPT);
    draw();
  }
  return { ...store, add };
}

export function describeRange({ rows, lanes }, skipped) {
  if (rows.length === 0) return "No decisions.";
  const sessions = new Set(lanes.map((lane) => lane.session)).size;
  return [
    `${counted(rows.length, "call")} in ${counted(sessions, "session")}`,
    [...new Set([rows[0], rows.at(-1)].map(({ time }) => asMinute(time)))].join(" – "),
    ...(skipped ? [`${counted(skipped, "unreadable line")} skipped`] : []),
  ].join(" · ");
}
