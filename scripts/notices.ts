// The licences of the packages that are bundled.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./built-in.ts";

const BUNDLED = ["picomatch", "smol-toml", "unbash", "valibot", "yaml"];

function noticeOf(name: string): string {
  const folder = join(ROOT, "node_modules", name);
  const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8").replaceAll("\r\n", "\n").trim()}\n`;
}

/** The text of dist/NOTICES.txt. */
export const notices = (): string => BUNDLED.map(noticeOf).join(`\n${"-".repeat(80)}\n\n`);
