// Hides the secrets in a text, in linear time: those with a known shape, and those given away by their context.

import { type CredentialSpan, credentialSpans, hasAny } from "./credentials.ts";

export { findCredential } from "./credentials.ts";

export const REDACTED = "[redacted]";

/** Text that announces a secret as the next value. The hints, in lower case, spare most commands the regex. */
interface Lead {
  readonly hints: readonly string[];
  readonly pattern: string;
  readonly flags?: "i";
}

/** Other words of the same command. Bounded, to keep the search linear. */
const GAP = "(?:[^\\n;|&]|\\\\\\n){0,400}?\\s";

const LEADS: readonly Lead[] = [
  {
    hints: ["authorization"],
    pattern: "authorization\\\\?[\"']?: {0,4}\\\\?[\"']?(?:bearer|basic|token|bot|apikey|digest|negotiate) {1,4}",
    flags: "i",
  },
  { hints: ["bearer "], pattern: "\\bBearer (?=[\\w.~+/-]{16})" },
  { hints: ["mysql", "maria"], pattern: `\\b(?:mysql|mariadb)[a-z-]{0,8}(?=\\s)${GAP}-p` },
  { hints: ["curl"], pattern: `\\bcurl\\b${GAP}(?:-[a-zA-Z]{0,6}[uU] ?|--(?:proxy-)?user[ =])["']?[^\\s:]{0,200}:` },
  { hints: ["sshpass"], pattern: "\\bsshpass -p ?" },
  { hints: ["login", "mongo"], pattern: `(?:\\slogin|\\bmongo(?:sh|dump|restore|export|import)?)(?=\\s)${GAP}-p ` },
  { hints: ["redis-cli"], pattern: `\\bredis-cli\\b${GAP}-a ` },
  { hints: ["gh secret"], pattern: `\\bgh secret set\\b${GAP}(?:-b|--body)[ =]` },
  { hints: ["pass:"], pattern: "-pass(?:in|out|word)? [\"']?pass:" },
  { hints: ["password '", "identified by"], pattern: "\\b(?:(?<=\\w )PASSWORD|IDENTIFIED BY) (?=')" },
  {
    hints: ["-stdin", "--with-token", "sudo -s"],
    pattern: "\\becho (?:-n )?(?=[^\\n|;&]{1,200}\\| ?(?:sudo -S|[^\\n|;&]{0,200}--(?:password-stdin|with-token)))",
  },
];

const NAME_HINTS = ["pass", "pwd", "secret", "token", "key", "auth", "credential", "cookie", "sig", "_pat"];

const compiled = new Map<Lead, RegExp>();

function announced(text: string, lower: string, spans: CredentialSpan[]): void {
  for (const lead of LEADS) {
    if (!hasAny(lower, lead.hints)) continue;
    const regex = compiled.get(lead) ?? new RegExp(lead.pattern, `g${lead.flags ?? ""}`);
    compiled.set(lead, regex);
    regex.lastIndex = 0;
    while (regex.test(text)) {
      const span = valueAt(text, regex.lastIndex);
      if (isLiteral(text, span)) spans.push(span);
      regex.lastIndex = span[1];
    }
  }
}

function inUrls(text: string, spans: CredentialSpan[]): void {
  // A password, or a token that stands in for the user.
  for (const match of text.matchAll(/(:\/\/(?:[^\s/:"']{0,200}:|(?=\w{24,200}@)))([^\s/"']{1,400})@/g)) {
    const span: CredentialSpan = [match.index + (match[1] as string).length, match.index + match[0].length - 1];
    if (isLiteral(text, span)) spans.push(span);
  }
}

function isSecretName(name: string): boolean {
  if (name.length > 80 || !hasAny(name.toLowerCase(), NAME_HINTS)) return false;
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/[.-]/g, "_")
    .toLowerCase();
  if (/^_*(no|ask|use|with|skip|show|is|has)_|(^|_)(sort|cache|primary|foreign|partition|public)_key$/.test(words))
    return false;
  return (
    /^[A-Z0-9_]+_(KEY|PAT|PWD|AUTH|PASS)$|^(SSH)?PASS$|^_auth$|^sig$/.test(name) ||
    /(pass(word|wd|phrase)|secret|token|credentials?|authorization|cookie|amz_signature|(db|__|store|key)_?pass|(api|access|secret|private|auth|account|master|signing|encryption|license)_?key)(_(base|value|string|prod|dev|test|old|new|\d+))?$/.test(
      words,
    )
  );
}

/** NAME=value, `--option value`, headers, and fields of JSON, YAML and INI. */
function named(text: string, spans: CredentialSpan[]): void {
  const names = /(?<![\w.-])([\w.-]+)(\\?["']?(?: {0,8}=(?![=>~])|:(?![:/=-])) {0,8}| {1,8})/g;
  for (let match = names.exec(text); match; match = names.exec(text)) {
    const [, name = "", separator = ""] = match;
    const before = text.slice(Math.max(0, match.index - 4), match.index);
    const start = names.lastIndex;
    const spaced = separator.trim() === "";
    if (spaced && (text[start] === "-" || !(name.startsWith("-") || before === "set "))) continue;
    if (before.endsWith("$") || before.endsWith("${") || !isSecretName(name)) continue;
    // `grep "token=" file`: that quote closes the name's.
    if (separator.length === 1 && isQuote(text[start]) && before.endsWith(text[start] as string)) continue;
    const header = separator === ": " && isQuote(before.at(-1)) && /^[A-Z][a-z]|-/.test(name);
    const span = header ? headerAt(text, start) : valueAt(text, start);
    names.lastIndex = span[1];
    // Prose and code have `token = next()` and `password: string`, so there a bare value must look the part.
    const certain = spaced || header || separator === "=" || span[0] > start;
    if (isLiteral(text, span) && (certain || /^(?=.*\d)[\w+/=@#%^*!~-]{6,}$/.test(text.slice(...span))))
      spans.push(span);
  }
}

const isQuote = (char: string | undefined): boolean => char === '"' || char === "'";

function until(text: string, start: number, stops: string): CredentialSpan {
  let end = start;
  while (end < text.length && !stops.includes(text[end] as string)) end++;
  return [start, end];
}

/** The rest of a quoted header, after a scheme such as "Bearer". */
function headerAt(text: string, start: number): CredentialSpan {
  const scheme = /^[A-Za-z]{3,12} /.exec(text.slice(start, start + 13))?.[0] ?? "";
  return until(text, start + scheme.length, "\"'\\\n");
}

/** A word, or the inside of quotes, which may themselves be escaped. */
function valueAt(text: string, start: number): CredentialSpan {
  const quote = text.startsWith('\\"', start) ? '\\"' : isQuote(text[start]) ? (text[start] as string) : "";
  if (!quote) return until(text, start, " \t\r\n\"'`\\;&|<>(),");
  const from = start + quote.length;
  // A quote before a space more likely ends a string than starts a secret.
  if (" \n".includes(text[from] ?? " ")) return [start, start];
  let end = from;
  while (end < text.length && !text.startsWith(quote, end)) end += quote === '"' && text[end] === "\\" ? 2 : 1;
  return [from, Math.min(end, text.length)];
}

/** Whether a value is the secret itself, not a reference to it, the path of its file or a switch. */
function isLiteral(text: string, [start, end]: CredentialSpan): boolean {
  const value = text.slice(start, end);
  if (value === "" || value === "…" || value === REDACTED || text[end] === "(") return false;
  if (text[start - 1] === "'" && /^\$[a-z0-9]/.test(value)) return true;
  return !/^(\$|`|\{|<[\w -]+>$|(~|\.\.?)\/|\/[a-z._-]+\/[\w./-]*$|\w+=\$|(Bearer|Basic|token) (\$|\[redacted)|(true|false|null|none|yes|no|[01])$)/i.test(
    value,
  );
}

/** Where the secrets are: in order, and not overlapping. */
export function secretSpans(text: string): CredentialSpan[] {
  const spans = credentialSpans(text);
  const lower = text.toLowerCase();
  announced(text, lower, spans);
  if (text.includes("://") && text.includes("@")) inUrls(text, spans);
  if (hasAny(lower, NAME_HINTS)) named(text, spans);
  const merged: [number, number][] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** The text with "[redacted]" for each secret. A caller that cuts a text passes the spans it found before the cut. */
export function redact(text: string, spans: readonly CredentialSpan[] = secretSpans(text)): string {
  let result = "";
  let from = 0;
  for (const [start, end] of spans) {
    if (start >= text.length) break;
    result += text.slice(from, start) + REDACTED;
    from = end;
  }
  return result + text.slice(from);
}
