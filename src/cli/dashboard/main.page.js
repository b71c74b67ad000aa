// In the browser: follows the server's news, and switches between the dashboard's panels.

import { describeRange, showActivity } from "../report/activity.page.js";
import { byId, make } from "../report/common.page.js";
import { drawCauses, rowList } from "../report/table.page.js";
import { ask, drawPolicy, drawUndo, judgeTyped, offerProjects } from "./panels.page.js";

/** The least time between two drawings, and between two readings of what the open panel shows. */
const PAUSE = 300;
const PANEL_PAUSE = 4000;
const RETRY = 3000;

const entryAt = (row) => ask("entry", { row });
const activity = showActivity({ entryAt, pageSize: 12, empty: "Calls appear here as your agents make them." });
const drawWaiting = rowList(byId("waiting-rows"), entryAt);
const seen = { rows: 0, lanes: 0, reasons: 0, answers: 0, waits: false };

let causesOf;
async function drawLateCauses() {
  const state = `${seen.rows} ${seen.answers}`;
  if (state !== causesOf) drawCauses(await ask("causes"));
  causesOf = state;
}

const PANELS = { activity: drawLateCauses, undo: drawUndo, policy: drawPolicy, try: () => {} };
const openPanel = () => Object.keys(PANELS).find((name) => location.hash === `#${name}`) ?? "activity";
let panelDrawn = 0;

async function drawPanel() {
  panelDrawn = Date.now();
  await PANELS[openPanel()]();
}

function switchPanel() {
  for (const name of Object.keys(PANELS)) {
    const isOpen = name === openPanel();
    byId(`panel-${name}`).hidden = !isOpen;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = isOpen ? "page" : null;
  }
  if (openPanel() === "try") byId("command").focus();
  drawPanel().catch(showFailure);
}

let noticesShown;
function drawNotices(...texts) {
  const notices = texts.filter(Boolean);
  if (String(notices) === noticesShown) return;
  noticesShown = String(notices);
  byId("notices").replaceChildren(...notices.map((text) => make("p.notice", {}, text)));
}

function showFailure({ message, isRefusal }) {
  Object.assign(byId("live"), { className: "deny", textContent: "Not live" });
  drawNotices(isRefusal ? message : "The dashboard has ended. `may-i dashboard` starts another, at a new address.");
  document.querySelector("main").hidden = false;
}

function take(news) {
  const { threshold, isBroken, waiting } = news;
  const isFirst = !seen.waits;
  if (isFirst || news.rows.length > 0 || news.answers.length > 0) activity.add(news);
  for (const key of ["rows", "lanes", "reasons", "answers"]) seen[key] += news[key].length;
  seen.waits = true;

  byId("range").textContent = describeRange(activity, news.skipped);
  Object.assign(byId("live"), { className: "allow", textContent: "Live" });
  drawNotices(
    isBroken && "The policy has an error, so nothing is approved. The Policy tab has the details.",
    threshold !== "all" && `Some calls are missing: your policy has (audit (threshold :${threshold})).`,
  );
  drawWaiting(waiting.map(activity.rowAt));
  byId("waiting").hidden = waiting.length === 0;
  document.title = `${waiting.length > 0 ? `(${waiting.length}) ` : ""}may-i dashboard`;
  offerProjects(news.projects);
  document.querySelector("main").hidden = false;
  if (isFirst) switchPanel();
}

const rest = (time) => new Promise((resume) => setTimeout(resume, time));

async function follow() {
  for (;;) {
    try {
      take(await ask("news", seen));
      // A hidden page's timers are slowed to one a minute, and its title should still tell of a waiting call.
      if (document.hidden) continue;
      if (Date.now() - panelDrawn > PANEL_PAUSE) await drawPanel();
      await rest(PAUSE);
    } catch (error) {
      showFailure(error);
      await rest(RETRY);
    }
  }
}

addEventListener("hashchange", switchPanel);
byId("policy-project").onchange = () => drawPanel().catch(showFailure);
for (const id of ["command", "try-project", "mode"]) byId(id).oninput = judgeTyped;
follow();
