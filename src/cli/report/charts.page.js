// In the browser: the totals, the timeline and the lanes, which share the timeline's axis.

import { asClock, asDay, asMinute, asNumber, byId, counted, LABELS, laneName, make, NAMES } from "./common.page.js";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const WIDTHS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * MINUTE);
const MOST_BARS = 72;
const SLOTS = 240;
/** By label. They tell "Asked" from "Prompts shown", which also counts the host's own prompts. */
const SHARE_NOTES = [" of calls", ", the host decides", ", by a guard or rule", " of calls"];

const midnightBefore = (time) => new Date(time).setHours(0, 0, 0, 0);

/** The least round stretch of time above `least` that is a multiple of `unit`. */
function widthAbove(least, unit) {
  const whole = Math.max(unit, DAY);
  return WIDTHS.find((width) => width > least && width % unit === 0) ?? Math.ceil(least / whole) * whole;
}

/** Equal buckets that cover the times and start on round local ones. */
export function axisFor(first, last) {
  const width = widthAbove((last - first) / MOST_BARS, MINUTE);
  const start = first - ((first - midnightBefore(first)) % width);
  return { start, width, bars: Math.max(10, Math.floor((last - start) / width) + 1) };
}

function tile(kind, name, count, note) {
  return make(`div.tile.${kind}`, {}, make("h3", {}, name), make("strong", {}, asNumber(count)), make("p", {}, note));
}

export function drawTiles(rows) {
  const counts = [0, 0, 0, 0];
  const answers = [0, 0, 0];
  for (const { label, answer } of rows) {
    counts[label]++;
    answers[answer]++;
  }
  const share = (count, label) => `${((100 * count) / (rows.length || 1)).toFixed(1)}%${SHARE_NOTES[label]}`;
  byId("tiles").replaceChildren(
    ...counts.map((count, label) => tile(LABELS[label], NAMES[label], count, share(count, label))),
    tile("prompts", "Prompts shown", answers[1] + answers[2], `${asNumber(answers[2])} approved`),
  );
}

function widthInWords(width) {
  if (width >= DAY) return counted(width / DAY, "day");
  return width >= 60 * MINUTE ? counted(width / (60 * MINUTE), "hour") : counted(width / MINUTE, "minute");
}

/** The least even, round number that is not below `count`. */
function roundUp(count) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(count, 1)));
  return [1, 1.5, 2, 3, 4, 5, 6, 8, 10].map((n) => n * unit).find((top) => top >= count && top % 2 === 0);
}

export function drawTimeline(rows, { start, width, bars }, zoom) {
  const buckets = Array.from({ length: bars }, () => [0, 0, 0, 0]);
  for (const { time, label } of rows) buckets[Math.floor((time - start) / width)][label]++;
  const totalOf = (counts) => counts.reduce((sum, count) => sum + count);
  const top = roundUp(Math.max(...buckets.map(totalOf)));
  const tickWidth = widthAbove((width * bars) / 7, width);
  const asTick = tickWidth >= DAY ? asDay : width * bars <= DAY ? asClock : asMinute;
  const midnight = midnightBefore(start);

  function bar(counts, index) {
    const from = start + index * width;
    const lines = counts.flatMap((count, label) => (count ? [`${NAMES[label]}: ${asNumber(count)}`] : []));
    const title = [asMinute(from), ...lines].join("\n");
    const parts = counts.map(
      (count, label) => count && make(`i.${LABELS[label]}`, { style: `height:${(100 * count) / top}%` }),
    );
    const tick = (from - midnight) % tickWidth === 0 && index < bars * 0.95 && make("span.tick", {}, asTick(from));
    const onclick = () => zoom([from, from + width]);
    return make("button.bar", { title, ariaLabel: title, disabled: lines.length === 0, onclick }, ...parts, tick);
  }

  byId("bucket").textContent = `${widthInWords(width)} to a bar. Choose one to zoom in.`;
  byId("timeline").replaceChildren(
    make("div.scale", {}, ...[top, top / 2, 0].map((count) => make("span", {}, asNumber(count)))),
    make("div.bars", {}, ...buckets.map(bar)),
  );
}

/** Sessions, the latest first, each followed by its subagents. Each slot of time holds its strictest decision. */
function tracksOf(rows, { start, width, bars }) {
  const tracks = new Map();
  const latest = new Map();
  for (const { time, lane, label } of rows) {
    if (!tracks.has(lane)) tracks.set(lane, { lane, count: 0, slots: new Uint8Array(SLOTS) });
    const track = tracks.get(lane);
    const slot = Math.floor(((time - start) / (width * bars)) * SLOTS);
    track.count++;
    track.slots[slot] = Math.max(track.slots[slot], label + 1);
    latest.set(lane.session, Math.max(time, latest.get(lane.session) ?? 0));
  }
  return [...tracks.values()].sort(
    ({ lane: a }, { lane: b }) =>
      latest.get(b.session) - latest.get(a.session) ||
      a.session.localeCompare(b.session) ||
      Boolean(a.agent) - Boolean(b.agent),
  );
}

export function drawLanes(rows, axis, shown, choose) {
  const tracks = tracksOf(rows, axis);
  function draw({ lane, count, slots }) {
    const { name, id } = laneName(lane);
    const marks = [...slots].map(
      (mark, slot) => mark && make(`i.${LABELS[mark - 1]}`, { style: `left:${(100 * slot) / SLOTS}%` }),
    );
    return make(
      lane.agent ? "button.lane.subagent" : "button.lane",
      { title: `${lane.project}\n${lane.session}\n${lane.agent}`.trim(), onclick: () => choose(lane) },
      make("span.who", {}, make("b", {}, name), make("code", {}, id)),
      make("span.track", {}, ...marks),
      make("span.count", {}, asNumber(count)),
    );
  }
  byId("lanes").replaceChildren(...tracks.slice(0, shown).map(draw));
  Object.assign(byId("more-lanes"), {
    hidden: tracks.length <= shown,
    textContent: `Show more (${asNumber(tracks.length - shown)} left)`,
  });
}
