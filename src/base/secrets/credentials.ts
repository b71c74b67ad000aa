// Recognises credentials by the shape that their issuer gives them.

export type CredentialSpan = readonly [start: number, end: number];

interface Shape {
  /** Absent for what is worth hiding but too common in tests and docs to raise an alarm. */
  readonly kind?: string;
  /** One of these stands in every match. Most text has none, and then no regex is compiled. */
  readonly hints: readonly string[];
  readonly pattern: string;
}

const SHAPES: readonly Shape[] = [
  {
    kind: "private key",
    hints: ["PRIVATE KEY"],
    // The body runs to the next dashes, or to the end of a text that was cut short.
    pattern:
      "-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?=(?:(?!-----)[^]){0,200}?[A-Za-z0-9+/]{40})" +
      "[^]*?(?:-----END [A-Z0-9 ]{0,40}-----|(?=-----)|$)",
  },
  {
    kind: "GitHub token",
    hints: ["ghp_", "gho_", "ghu_", "ghs_", "ghr_", "github_pat_"],
    pattern: "gh[pousr]_[A-Za-z0-9]{36,}|github_pat_\\w{50,}",
  },
  { kind: "GitLab token", hints: ["glpat-"], pattern: "glpat-[\\w-]{20,}" },
  { kind: "AWS access key", hints: ["AKIA", "ASIA"], pattern: "A[KS]IA[A-Z0-9]{16}(?![A-Za-z0-9])" },
  { kind: "Anthropic key", hints: ["sk-ant-"], pattern: "sk-ant-[\\w-]{32,}" },
  { kind: "OpenAI key", hints: ["sk-"], pattern: "sk-(?:proj|svcacct|admin)-[\\w-]{32,}|sk-[A-Za-z0-9]{32,}" },
  { kind: "Stripe key", hints: ["k_live_"], pattern: "[sr]k_live_[A-Za-z0-9]{20,}" },
  { kind: "Slack token", hints: ["xox", "xapp-"], pattern: "(?:xox[abeprs]|xapp)-\\d[\\w-]{20,}" },
  { kind: "Slack webhook", hints: ["slack.com/"], pattern: "(?<=hooks\\.slack\\.com/services/)[\\w/]{30,}" },
  { kind: "Discord webhook", hints: ["discord"], pattern: "(?<=\\.com/api/webhooks/)\\d{15,22}/[\\w-]{40,}" },
  {
    kind: "Google credential",
    hints: ["AIza", "ya29.", "GOCSPX-"],
    pattern: "AIza[\\w-]{35,}|ya29\\.[\\w.-]{40,}|GOCSPX-[\\w-]{24,}",
  },
  { kind: "npm token", hints: ["npm_"], pattern: "npm_[A-Za-z0-9]{36,}" },
  { kind: "PyPI token", hints: ["pypi-Ag"], pattern: "pypi-Ag[\\w-]{50,}" },
  { kind: "Hugging Face token", hints: ["hf_"], pattern: "hf_[A-Za-z0-9]{34,}" },
  { kind: "Docker token", hints: ["dckr_"], pattern: "dckr_[po]at_[\\w-]{24,}" },
  { kind: "DigitalOcean token", hints: ["_v1_"], pattern: "do[opr]_v1_[a-f0-9]{64}" },
  { kind: "SendGrid key", hints: ["SG."], pattern: "SG\\.[\\w-]{22}\\.[\\w-]{43}" },
  { kind: "Vault token", hints: ["hvs."], pattern: "hvs\\.[\\w-]{24,}" },
  { kind: "age key", hints: ["AGE-SECRET"], pattern: "AGE-SECRET-KEY-1[A-Z0-9]{58}" },
  { hints: ["k_test_", "whsec_"], pattern: "(?:[sr]k_test|whsec)_[A-Za-z0-9]{20,}" },
  { hints: ["eyJ"], pattern: "(?<![_-])eyJ[\\w-]{8,}\\.eyJ[\\w-]{8,}\\.[\\w-]*" },
];

/** Not inside a word, though a written `\n` may come before. */
const START = "(?<!(?<!\\\\)[A-Za-z0-9])";

const compiled = new Map<Shape, RegExp>();

function eachCredential(text: string, visit: (shape: Shape, span: CredentialSpan) => void): void {
  // None is shorter than an AWS key.
  if (text.length < 20) return;
  for (const shape of SHAPES) {
    if (!hasAny(text, shape.hints)) continue;
    const regex = compiled.get(shape) ?? new RegExp(`${START}(?:${shape.pattern})`, "g");
    compiled.set(shape, regex);
    for (const match of text.matchAll(regex)) visit(shape, [match.index, match.index + match[0].length]);
  }
}

export function hasAny(text: string, hints: readonly string[]): boolean {
  for (let i = 0; i < hints.length; i++) if (text.includes(hints[i] as string)) return true;
  return false;
}

/** Where the text has something of a credential's shape, real or not. */
export function credentialSpans(text: string): CredentialSpan[] {
  const spans: CredentialSpan[] = [];
  eachCredential(text, (_, span) => spans.push(span));
  return spans;
}

function isPlaceholder(token: string): boolean {
  // A key's body is long enough to spell a short word by chance, and starts with runs of "A".
  if (token.startsWith("-----")) return new Set(token.match(/[A-Za-z0-9+/]{40,}/g)?.join("")).size < 24;
  if (/example|placeholder|redacted|dummy|sample|your[_-]|[_-](fake|test|here)\b|abcdefg|1234567|(.)\2{5}/i.test(token))
    return true;
  return new Set(token).size < 10;
}

/** The kind of a credential in the text that looks real, such as "GitHub token". */
export function findCredential(text: string): string | undefined {
  let found: string | undefined;
  eachCredential(text, ({ kind }, span) => {
    if (!found && kind && !isPlaceholder(text.slice(...span))) found = kind;
  });
  return found;
}
