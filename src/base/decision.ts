// The three answers that a rule or a verdict can give.

export type Decision = "allow" | "ask" | "deny";
