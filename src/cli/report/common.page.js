// In the browser: what the parts of the report share.

export const LABELS = ["allow", "unmatched", "ask", "deny"];
export const NAMES = ["Allowed", "Unmatched", "Asked", "Denied"];

export const byId = (id) => document.getElementById(id);

/** Makes `tag.class.class`. Strings become text nodes: nothing here is ever parsed as HTML. */
export function make(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = Object.assign(document.createElement(tag), { className: classes.join(" ") }, properties);
  element.append(...children.filter(Boolean));
  return element;
}

const formatter = (options) => new Intl.DateTimeFormat(undefined, { hourCycle: "h23", ...options }).format;
const DATE = { month: "short", day: "numeric" };
const CLOCK = { hour: "2-digit", minute: "2-digit" };

export const asDay = formatter(DATE);
export const asClock = formatter(CLOCK);
export const asMinute = formatter({ ...DATE, ...CLOCK });
export const asSecond = formatter({ ...DATE, ...CLOCK, second: "2-digit" });
export const asNumber = new Intl.NumberFormat().format;
export const counted = (count, noun) => `${asNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

export const labelOfRuling = ({ decision, source }) =>
  decision === "ask" && source === "unmatched" ? "unmatched" : decision;

export const badge = (label) => make(`span.badge.${label}`, {}, label);

export function laneName({ session, agent, agentType, project }) {
  if (agent) return { name: agentType || "subagent", id: agent.slice(0, 8) };
  return { name: project.split(/[\\/]/).findLast(Boolean) ?? "/", id: session.slice(0, 8) };
}
