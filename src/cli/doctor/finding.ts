// One thing that `may-i doctor` looked at.

export interface Diagnosis {
  readonly topic:
    | "runtime"
    | "client"
    | "hook"
    | "latency"
    | "plugin"
    | "hooks"
    | "command"
    | "policy"
    | "trust"
    | "state"
    | "resident"
    | "undo"
    | "export"
    | "codex"
    | "copilot"
    | "gemini"
    | "opencode"
    | "terminal"
    | "notify";
  /** A problem means that may-i is not protecting as it should. */
  readonly status: "ok" | "warning" | "problem";
  readonly message: string;
  readonly fix?: string;
}

type Topic = Diagnosis["topic"];

export const ok = (topic: Topic, message: string): Diagnosis => ({ topic, status: "ok", message });

export const warning = (topic: Topic, message: string, fix: string): Diagnosis => ({
  topic,
  status: "warning",
  message,
  fix,
});

export const problem = (topic: Topic, message: string, fix: string): Diagnosis => ({
  ...warning(topic, message, fix),
  status: "problem",
});
