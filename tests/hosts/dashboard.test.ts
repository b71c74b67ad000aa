// The dashboard in headless Chromium, fed by the real hook. Commands are only judged: the tests make their changes.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { type Event, judged, writeLog } from "../support/activity.ts";
import { promptFor, startDashboard } from "../support/dashboard.ts";
import { LOG, slash } from "../support/hook.ts";
import { jsonLines, outputOf, type Sandbox, sandbox } from "../support/sandbox.ts";
import { history, launchBrowser, picture, visit } from "./support/browser.ts";

const browserBox = sandbox({ git: false });
let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser(browserBox.home);
}, 120_000);

afterAll(async () => {
  await browser?.close();
  browserBox.remove();
});

const textsOf = (page: Page, selector: string) => page.locator(selector).allTextContents();
const seeing = (page: Page, selector: string, text: string) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();

/** Looks at the open panel in light and dark, and on a phone, where nothing may stick out. */
async function inEveryLook(page: Page, name: string): Promise<void> {
  await picture(page, `dashboard-${name}-light`);
  await page.emulateMedia({ colorScheme: "dark" });
  await picture(page, `dashboard-${name}-dark`);
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  await picture(page, `dashboard-${name}-narrow`);
  await page.setViewportSize({ width: 1280, height: 900 });
  await page.emulateMedia({ colorScheme: "light" });
}

/** Has the hook see a call that deletes a file which git lacks. */
function lose(box: Sandbox, name: string): string {
  const file = box.write(name, "A draft\n");
  const call = { tool_input: { command: `rm '${name}'` }, tool_use_id: crypto.randomUUID() };
  box.hook(call);
  rmSync(file);
  box.hook({ ...call, hook_event_name: "PostToolUse" });
  return file;
}

test("shows calls as they happen, with those that wait at the top", async () => {
  using box = sandbox();
  writeLog(box.env, history(600));
  await using board = await startDashboard(box);
  await using visitor = await visit(browser, board.url);
  const { page } = visitor;
  expect(await page.isVisible("#waiting")).toBe(false);
  await page.locator("#rows summary").first().click();
  await page.waitForSelector("#rows .entry");

  const ran = promptFor(box, "git fetch && git push origin main");
  await seeing(page, "#waiting summary", "git push origin main");
  expect(await page.title()).toBe("(1) may-i dashboard");
  expect(await page.locator("#rows details[open] .entry").count()).toBe(1);
  await page.click("#waiting summary");
  await page.waitForSelector("#waiting .entry");
  expect(await textsOf(page, "#waiting .trace > li > .badge")).toEqual(["allow", "unmatched"]);
  expect(await textsOf(page, "#waiting .line code")).toContain("/may-i allow --once git fetch && git push origin main");
  await seeing(page, ".cause", "git push");
  await inEveryLook(page, "activity");

  box.hook(ran);
  await page.waitForSelector("#waiting", { state: "hidden" });
  expect(await page.locator("#rows summary b").first().textContent()).toBe("Approved");
  expect(await page.innerText("#range")).toStartWith("601 calls");
  expect(visitor.trouble).toEqual([]);
  await board.end();
  await seeing(page, ".notice", "The dashboard has ended");
});

test("shows what can be undone and what is in force, with lines that work", async () => {
  using box = sandbox({ config: '(guard "git-rewrite-history" :deny)' });
  slash(box, "enable web");
  slash(box, "allow --project git push");
  await using board = await startDashboard(box);
  await using visitor = await visit(browser, board.url, { permissions: ["clipboard-read", "clipboard-write"] });
  const { page } = visitor;
  async function typeCopied(button: string): Promise<void> {
    await page.click(button);
    await seeing(page, button, "Copied");
    slash(box, String(await page.evaluate("navigator.clipboard.readText()")).replace("/may-i ", ""));
  }
  await seeing(page, "#rows", "Calls appear here");
  await inEveryLook(page, "empty");

  await page.click("nav >> text=Undo");
  const file = lose(box, "plan.md");
  await seeing(page, ".saved dd", "plan.md");
  await inEveryLook(page, "undo");
  await typeCopied(".saved .copy");
  expect(existsSync(file)).toBe(true);
  await seeing(page, ".saved", "Undone");

  await page.click("nav >> text=Policy");
  await seeing(page, ".grant", "in ~/project");
  const guard = page.locator("#guards .item", { hasText: "git-rewrite-history" });
  expect(await guard.textContent()).toMatch(/^deny.*\(ask by default\)$/);
  expect(await textsOf(page, "#extras .item:has(.allow) code")).toEqual(["web", "/may-i disable web"]);
  await inEveryLook(page, "policy");
  await typeCopied(".grant .copy");
  await seeing(page, "#grants", "None yet");
  box.write("~/.config/may-i/config.lisp", "\n(rule");
  await seeing(page, ".notice", "The policy has an error");
  await seeing(page, "#policy-files pre", "config.lisp:2");
  expect(visitor.trouble).toEqual([]);
});

test("judges a typed command without running or logging it, and keeps markup as text", async () => {
  using box = sandbox({ files: { "notes.txt": "Buy milk" } });
  const markup = "<img src=x onerror=alert(1)>";
  const names = { session: markup, agent: markup, agentType: markup, project: markup };
  writeLog(box.env, [{ ...judged(`echo ${markup}\u202e`, "unmatched", names), answer: "refused" }]);
  lose(box, markup);
  const log = readFileSync(box.path(LOG), "utf8");
  await using board = await startDashboard(box);
  await using visitor = await visit(browser, board.url);
  const { page } = visitor;
  await page.click("#waiting summary");
  expect(await page.textContent("#waiting .entry pre")).toBe(`echo ${markup}\\u{202e}`);
  await page.click("#waiting summary");
  await page.click("nav >> text=Undo");
  await seeing(page, ".saved dd", markup);

  await page.click("nav >> text=Try a command");
  await page.fill("#command", `rm notes.txt && touch made && echo '${markup}'`);
  await seeing(page, ".verdict .badge", "unmatched");
  await page.selectOption("#mode", "acceptEdits");
  await seeing(page, ".verdict .badge", "allow");
  expect(await page.locator("img").count()).toBe(0);
  await page.fill("#command", "git status && git push --force origin main");
  await seeing(page, "#judged dd", "guard");
  await inEveryLook(page, "try");
  expect([existsSync(box.path("made")), readFileSync(box.path(LOG), "utf8")]).toEqual([false, log]);
  expect(visitor.trouble).toEqual([]);
});

test("filters 100,000 decisions, opens the oldest, and still follows", async () => {
  using box = sandbox();
  writeLog(box.env, history(100_000));
  await using board = await startDashboard(box);
  await using visitor = await visit(browser, board.url);
  const { page } = visitor;
  expect(await page.innerText("#matches")).toStartWith("100,000 calls");
  await page.fill("#search", "src/cart/0.ts");
  await page.click("#rows summary");
  expect(await page.innerText(".entry pre")).toBe("rg -n checkout src/cart/0.ts");
  box.hook({ tool_input: { command: "wc -l src/cart/0.ts" } });
  await seeing(page, "#rows summary", "wc -l");
  expect(await textsOf(page, "#rows summary code")).toHaveLength(2);
  expect(visitor.trouble).toEqual([]);
});

const MORNING = [
  "git status --short",
  "cat package.json",
  "npm test 2>&1 | tail -20",
  "git log --oneline -5",
  "git diff --stat",
  "mkdir -p src/checkout",
  "sed -n 1,80p src/cart.ts",
  "npm install zod",
  "grep -rn total src | head",
  "npm test -- cart",
  "git push --force origin main",
  "git diff src/cart.ts",
  "git push origin fix-cart-total",
];

// Its screenshot is docs/dashboard.png.
test("a morning's work, as may-i judges it", async () => {
  const manifest = JSON.stringify({ scripts: { test: "vitest run" } });
  using box = sandbox({ files: { "package.json": manifest, "src/cart.ts": "export const total = 0;\n" } });
  const input = MORNING.map((command) => JSON.stringify({ command })).join("\n");
  const verdicts = jsonLines(outputOf(box.run(["eval", "--batch"], { input })));
  const reads = Array.from({ length: 130 }, (_, i) => (i % 23 === 5 ? 7 : i % 7));
  const events = [...reads, ...MORNING.keys()].map((which, i, all): Event => {
    const where = i % 4 !== 0 ? { session: "d41f93a6" } : { session: "7be04c19", project: "/work/billing" };
    const isLast = i === all.length - 1;
    const answer = verdicts[which].source === "unmatched" ? "approved" : undefined;
    const event = judged(MORNING[which] as string, "allow", { ...where, verdict: verdicts[which] });
    return { ...event, time: new Date(Date.now() - 17_300 * (all.length - i)), answer: isLast ? "refused" : answer };
  });
  writeLog(box.env, events);
  await using board = await startDashboard(box);
  await using visitor = await visit(browser, board.url, { viewport: { width: 1180, height: 748 } });
  const { page } = visitor;
  expect(await textsOf(page, "#waiting summary code")).toEqual(["git push origin fix-cart-total"]);
  expect(await textsOf(page, ".tile strong")).toEqual(["134", "8", "0", "1", "8"]);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "dashboard.png") });
});
