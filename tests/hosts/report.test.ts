// The HTML report in headless Chromium.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { packEntries } from "../../src/cli/report/data.ts";
import { reportPage } from "../../src/cli/report/page.ts";
import { DEFAULT_AUDIT } from "../../src/policy/settings.ts";
import { openLog } from "../../src/system/log/read.ts";
import { type Event, judged, step, verdict, writeLog } from "../support/activity.ts";
import { BUILT_IN } from "../support/judge.ts";
import { sandbox } from "../support/sandbox.ts";
import { history, launchBrowser, picture, visit } from "./support/browser.ts";

const box = sandbox({ git: false });
let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser(box.home);
}, 120_000);

afterAll(async () => {
  await browser?.close();
  box.remove();
});

function open(events: Iterable<Event>, options: BrowserContextOptions = {}) {
  writeLog(box.env, events);
  const log = openLog(box.env, DEFAULT_AUDIT);
  const url = pathToFileURL(
    box.write("report.html", reportPage(packEntries(log.oldestFirst(), log, BUILT_IN.table))),
  ).href;
  return visit(browser, url, options);
}

const rowsOf = (page: Page) => page.locator("#rows summary code").allTextContents();

test("shows totals, lanes, top prompts and traces, in light and dark", async () => {
  const inner = [step("sudo reboot", "deny", { inherited: true, steps: [step("reboot", "deny")] })];
  const trace = [step("git fetch", "allow"), step("ssh live sudo reboot", "deny", { inherited: true, steps: inner })];
  const last = judged("git fetch && ssh live sudo reboot", "deny", { verdict: verdict("reboot", "deny", trace) });
  const events = [...history(3000), { ...last, time: new Date(Date.UTC(2026, 2, 14, 12)) }];
  await using report = await open(events);
  const { page } = report;
  expect(await page.locator(".tile strong").allTextContents()).toEqual(["2,640", "315", "36", "10", "351"]);
  expect(await page.locator(".cause .line code").allTextContents()).toEqual([
    "/may-i allow git push",
    "/may-i allow docker compose up",
    "/may-i allow gh pr create",
  ]);
  expect(await page.locator(".lane.subagent").count()).toBeGreaterThan(0);

  await page.locator("summary").first().click();
  await page.waitForSelector(".entry");
  expect(await page.locator(".trace .trace .trace li").innerText()).toContain("/config.lisp:3");
  const background = () => page.evaluate("getComputedStyle(document.documentElement).backgroundColor");
  const light = await background();
  await picture(page, "light");
  await page.click("#theme");
  expect(await background()).not.toBe(light);
  await picture(page, "dark");
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  await picture(page, "narrow");
  expect(report.trouble).toEqual([]);
}, 120_000);

test("filters 100,000 records by text, decision, lane and time", async () => {
  await using report = await open(history(100_000), { colorScheme: "dark" });
  const { page } = report;
  const matches = async () => Number((await page.innerText("#matches")).replace(/\D/g, ""));
  expect(await matches()).toBe(100_000);
  await page.click("#more-rows");
  expect(await rowsOf(page)).toHaveLength(100);

  await page.click("#labels >> text=deny");
  expect(await matches()).toBe(300);
  const [command = ""] = await rowsOf(page);
  await page.fill("#search", command.toUpperCase());
  expect(await rowsOf(page)).toEqual([command]);
  await page.click("summary");
  expect(await page.innerText(".entry pre")).toBe(command);

  while (await page.locator("#chips button").count()) await page.locator("#chips button").first().click();
  await page.locator(".lane").first().click();
  const inSession = await matches();
  expect(inSession).toBeLessThan(20_000);
  await picture(page, "session");
  await page.locator(".bar:enabled").first().click();
  expect(await matches()).toBeWithin(1, inSession);
  expect(report.trouble).toEqual([]);
}, 180_000);

test("keeps markup and control characters as text", async () => {
  const markup = `</script><script>alert(1)</script><img src=x onerror=alert(2)><!-- $& \${x}`;
  const names = { session: markup, agent: markup, agentType: markup, project: markup };
  await using report = await open([judged(`echo ${markup}\u202e`, "unmatched", names)]);
  const { page } = report;
  await page.click("summary");
  expect(await page.textContent(".entry pre")).toBe(`echo ${markup}\\u{202e}`);
  expect(await page.locator("img, main script").count()).toBe(0);
  expect(report.trouble).toEqual([]);
}, 120_000);

test("says so when the log is empty", async () => {
  await using report = await open([]);
  expect(await report.page.innerText("#range")).toBe("No decisions.");
  expect(report.trouble).toEqual([]);
}, 120_000);
