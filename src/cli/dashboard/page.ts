// The dashboard's page. It holds no data: its script asks the server for that.

import { ACTIVITY, type Page, pageOf } from "../report/page.ts";
import style from "./dashboard.css" with { type: "text" };
import main from "./main.page.js" with { type: "text" };
import panels from "./panels.page.js" with { type: "text" };

const BODY = `<header>
  <div><h1>may-i <span>dashboard</span></h1><p id="range">Reading the log…</p></div>
  <div class="tools"><span id="live" role="status"></span>${ACTIVITY.theme}</div>
</header>
<noscript>The dashboard needs JavaScript.</noscript>
<main hidden>
  <div id="notices"></div>
  <section id="waiting" hidden>
    <h2>Waiting for you <small>Answer in the agent's window. A call that you refused stays until the session goes on.</small></h2>
    <div id="waiting-rows"></div>
  </section>
  <nav>
    <a href="#activity">Activity</a><a href="#undo">Undo</a><a href="#policy">Policy</a><a href="#try">Try a command</a>
  </nav>
  <div id="panel-activity">
    ${ACTIVITY.tiles}${ACTIVITY.decisions}${ACTIVITY.timeline}${ACTIVITY.prompts("Among recent calls.")}${ACTIVITY.chips}
  </div>
  <div id="panel-undo">
    <section>
      <h2>Calls that can be undone <small id="undo-status"></small></h2>
      <div id="undo-calls"></div>
    </section>
  </div>
  <div id="panel-policy">
    <section>
      <h2 class="split">In force <select id="policy-project" aria-label="Project"></select></h2>
      <dl id="policy-files"></dl>
    </section>
    <section><h2>Grants <small>What you have allowed or denied.</small></h2><div id="grants"></div></section>
    <section><h2>Extras <small>Further approvals that you can switch on.</small></h2><div id="extras"></div></section>
    <section>
      <h2>Guards <small>To change one: <code>/may-i guard NAME deny|ask|off</code></small></h2>
      <div id="guards"></div>
    </section>
  </div>
  <div id="panel-try">
    <section>
      <h2>Try a command <small>It is judged as you type. It is never run, and not logged.</small></h2>
      <textarea id="command" rows="2" aria-label="Command" placeholder="git push --force origin main"
        spellcheck="false" autocomplete="off" autocapitalize="off"></textarea>
      <div class="choices">
        <label>Project <select id="try-project"></select></label>
        <label>Permission mode <select id="mode">
          <option>default<option>acceptEdits<option>auto<option>plan<option>dontAsk<option>bypassPermissions
        </select></label>
      </div>
      <div id="judged" aria-live="polite"></div>
    </section>
  </div>
</main>`;

export const dashboardPage = (): Page =>
  pageOf({ title: "may-i dashboard", body: BODY, style, scripts: [panels, main], connects: true });
