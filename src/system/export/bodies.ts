// What is posted to each kind of destination.

import { version } from "../../../package.json";
import { oneLine } from "../../base/text/printable.ts";
import type { Destination } from "../../policy/settings.ts";
import type { DecisionRecord } from "../log/record.ts";

const SEVERITIES = { allow: [9, "INFO"], ask: [13, "WARN"], deny: [17, "ERROR"] } as const;

const attributes = (fields: Readonly<Record<string, string | undefined>>): object[] =>
  Object.entries(fields).flatMap(([key, stringValue]) =>
    stringValue === undefined ? [] : { key, value: { stringValue } },
  );

function logRecord(record: DecisionRecord): object {
  const { decision, source, reason, guard } = record.verdict;
  const [severityNumber, severityText] = SEVERITIES[source === "unmatched" ? "allow" : decision];
  return {
    timeUnixNano: `${Date.parse(record.time)}000000`,
    severityNumber,
    severityText,
    body: { stringValue: JSON.stringify(record) },
    attributes: attributes({
      "may_i.decision": decision,
      "may_i.source": source,
      "may_i.reason": reason,
      "may_i.guard": guard,
      "may_i.tool": record.tool,
      "may_i.project": record.project,
      "session.id": record.session,
    }),
  };
}

/** OTLP/HTTP logs, in JSON. */
function otlpBody(records: readonly DecisionRecord[]): object {
  const resource = { attributes: attributes({ "service.name": "may-i", "service.version": version }) };
  return {
    resourceLogs: [{ resource, scopeLogs: [{ scope: { name: "may-i" }, logRecords: records.map(logRecord) }] }],
  };
}

/** As inline code, so that a command cannot mention a channel or disguise a link. */
const asCode = (text: string, most: number): string =>
  `\`${oneLine(text, most).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("`", "'")}\``;

const VERBS = { allow: "allowed", ask: "asked about", deny: "denied" };

/** A message as Slack's incoming webhooks take it, with a line for each decision. */
function chatBody(records: readonly DecisionRecord[]): object {
  const lines = records.map(({ verdict, command, cwd }) => {
    const verb = verdict.source === "unmatched" ? "had no rule for" : VERBS[verdict.decision];
    return `may-i ${verb} ${asCode(command, 300)} in ${asCode(cwd, 100)}: ${asCode(verdict.reason, 200)}`;
  });
  return { text: lines.join("\n") };
}

interface Format {
  /** How many records one request takes. */
  readonly batch: number;
  body(records: readonly DecisionRecord[]): object;
}

export const BODY_FORMATS: Readonly<Record<Destination["kind"], Format>> = {
  otlp: { batch: 100, body: otlpBody },
  webhook: { batch: 3, body: chatBody },
};
