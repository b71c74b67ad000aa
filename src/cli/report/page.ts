// The report as one HTML document, and the parts of it that the dashboard shares.
// The content security policy admits only the page's own script and style, and lets no text become markup.

import { createHash } from "node:crypto";
import activity from "./activity.page.js" with { type: "text" };
import chartsStyle from "./charts.css" with { type: "text" };
import charts from "./charts.page.js" with { type: "text" };
import commonStyle from "./common.css" with { type: "text" };
import common from "./common.page.js" with { type: "text" };
import type { Packed } from "./data.ts";
import main from "./main.page.js" with { type: "text" };
import tableStyle from "./table.css" with { type: "text" };
import table from "./table.page.js" with { type: "text" };

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#3fa97c"/><path d="m4 8.5 3 3 5-6.5" fill="none" stroke="#fff" stroke-width="2"/></svg>',
)}`;

/** The elements that activity.page.js fills. */
export const ACTIVITY = {
  theme: '<button id="theme" type="button">Switch theme</button>',
  tiles: '<div id="tiles"></div>',
  timeline: `<section>
    <h2>Decisions over time <small id="bucket"></small></h2>
    <div id="timeline"></div>
    <h2>Sessions and subagents <small>Choose one to filter.</small></h2>
    <div id="lanes"></div>
    <button id="more-lanes" class="more" type="button"></button>
  </section>`,
  prompts: (reach: string): string => `<section>
    <h2>Top prompts <small>${reach} Type a line in Claude Code to stop being asked.</small></h2>
    <div id="causes"></div>
  </section>`,
  decisions: `<section>
    <h2>Decisions <small id="matches"></small></h2>
    <div id="filters">
      <input id="search" type="search" placeholder="Filter by command or reason" aria-label="Filter by command or reason">
      <div id="labels"></div>
    </div>
    <div id="rows"></div>
    <button id="more-rows" class="more" type="button">Show more</button>
  </section>`,
  chips: '<div id="chips"></div>',
};

interface PageParts {
  readonly title: string;
  readonly body: string;
  readonly style?: string;
  /** They follow the shared ones. */
  readonly scripts: readonly string[];
  /** The page may make requests to the server that it came from. */
  readonly connects?: boolean;
}

export interface Page {
  readonly html: string;
  /** Its content security policy. */
  readonly policy: string;
}

/** A browser reads every line ending as a newline before it takes the hash. */
const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text.replace(/\r\n?/g, "\n")).digest("base64")}'`;

export function pageOf({ title, body, style = "", scripts, connects }: PageParts): Page {
  // One module, so that each part can use what those before it export.
  const script = [common, charts, table, activity, ...scripts].join("\n").replace(/^import [^;]*;$/gm, "");
  const styles = commonStyle + chartsStyle + tableStyle + style;
  const policy = [
    "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; require-trusted-types-for 'script'",
    `style-src ${hashOf(styles)}; script-src ${hashOf(script)}`,
    ...(connects ? ["connect-src 'self'"] : []),
  ].join("; ");
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${ICON}">
<style>${styles}</style>
${body}
<script type="module">${script}</script>
</html>
`;
  return { html, policy };
}

export function reportPage({ overview, batches }: Packed): string {
  const body = `<header>
  <div><h1>may-i <span>activity</span></h1><p id="range">Loading…</p></div>
  ${ACTIVITY.theme}
</header>
<noscript>This report needs JavaScript.</noscript>
<main hidden>${ACTIVITY.tiles}${ACTIVITY.timeline}${ACTIVITY.prompts("In the whole report.")}${ACTIVITY.decisions}</main>
${ACTIVITY.chips}
<script type="text/plain" id="overview">${overview}</script>
${batches.map((batch, index) => `<script type="text/plain" id="batch-${index}">${batch}</script>`).join("\n")}`;
  return pageOf({ title: "may-i activity", body, scripts: [main] }).html;
}
