// Headless Chromium for the report and the dashboard, and a made-up history to show in them.
// With SCREENSHOTS set to a folder, the tests also save pictures there.
import { join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { type Event, judged, type Outcome } from "../../support/activity.ts";
import { locate } from "../../support/path.ts";

export function launchBrowser(home: string): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? locate("chromium") ?? locate("google-chrome");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath, args, env: { HOME: home, PATH: process.env.PATH ?? "" } });
}

/** `trouble` collects errors, dialogs and requests for anything but the page and what is below it. */
export async function visit(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: "en-GB", ...options });
  const trouble: string[] = [];
  const isOwn = (other: string) => other.startsWith(url) || other.startsWith("blob:");
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => isOwn(request.url()) || trouble.push(request.url()));
  await page.goto(url);
  await page.waitForSelector("main", { timeout: 120_000 });
  return { page, trouble, [Symbol.asyncDispose]: () => page.close() };
}

export async function picture(page: Page, name: string): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  const clip = { x: 0, y: 0, width: 1280, height: 1900 };
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true, clip });
}

const COMMANDS: [weight: number, outcome: Outcome, command: string][] = [
  [450, "allow", "rg -n checkout src/cart/N.ts"],
  [250, "allow", "npm test -- cart-N"],
  [180, "allow", "git diff --stat HEAD~N"],
  [50, "unmatched", "git push origin fix-N"],
  [35, "unmatched", "docker compose up -d"],
  [20, "unmatched", "gh pr create --title 'Fix N'"],
  [12, "ask", "git reset --hard HEAD~N"],
  [3, "deny", "ssh live-N reboot"],
];

/** Twelve days of sessions, two to a day, some with subagents. */
export function* history(count: number): Generator<Event> {
  const pool = COMMANDS.flatMap((row) => Array<typeof row>(row[0]).fill(row));
  const start = Date.UTC(2026, 2, 2, 8);
  for (let i = 0; i < count; i++) {
    const progress = (24 * i) / count + Math.sin((40 * i) / count) / 2.5;
    const session = Math.floor(progress);
    const hours = 24 * Math.floor(session / 2) + 5 * (session % 2) + 7 * (progress - session);
    const [, outcome, pattern] = pool[(i * 617) % pool.length] as (typeof pool)[0];
    const agent = session % 3 === 2 && i % 3 === 0 ? { agent: `a7c${session}e90d1`, agentType: "Explore" } : {};
    const project = `/work/${["shop", "billing", "website"][session % 3]}`;
    const where = { session: `${(0xb7e15163 + session * 0x1f3a5b7).toString(16)}-0000`, project, cwd: project };
    const answer = outcome === "allow" || outcome === "deny" ? undefined : i % 7 ? "approved" : "refused";
    const event = judged(pattern.replace("N", String(i)), outcome, { ...where, ...agent });
    yield { ...event, time: new Date(start + hours * 3_600_000), answer };
  }
}
