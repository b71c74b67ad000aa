// The part of OpenCode's plugin interface that may-i uses.

export type PermissionAction = "allow" | "ask" | "deny";

/** One action for everything, or one for each pattern, of which the last that matches counts. */
export type Permission = PermissionAction | Record<string, PermissionAction>;

export interface Permissions {
  permission?: PermissionAction | Record<string, Permission>;
}

export interface Config extends Permissions {
  agent?: Record<string, Permissions | undefined>;
}

export interface Prompt {
  readonly id: string;
  readonly sessionID: string;
  readonly permission: string;
  /** The simple commands that OpenCode found. */
  readonly patterns?: readonly string[];
  readonly metadata?: { readonly command?: unknown };
  readonly tool?: { readonly callID: string };
}

export type Event =
  | { readonly type: "permission.asked"; readonly properties: Prompt }
  | { readonly type: "permission.replied"; readonly properties: { readonly requestID: string } }
  | { readonly type: "session.idle"; readonly properties: { readonly sessionID: string } };

export interface CallId {
  readonly sessionID?: string;
  readonly callID?: string;
}

export interface PluginInput {
  readonly directory: string;
  readonly client: {
    postSessionIdPermissionsPermissionId(request: {
      path: { id: string; permissionID: string };
      body: { response: "once" | "reject" };
    }): Promise<unknown>;
    readonly tui: {
      showToast(request: { body: { title: string; message: string; variant: "warning" } }): Promise<unknown>;
    };
  };
}

export interface Hooks {
  config(config: Config): Promise<void>;
  event(input: { event: Event }): Promise<void>;
  "chat.params"(input: { sessionID: string; message: { agent?: string } }): Promise<void>;
  "tool.execute.before"(input: CallId & { tool: string }, output: { args: Record<string, unknown> }): Promise<void>;
  "shell.env"(input: CallId): Promise<void>;
  "tool.execute.after"(input: CallId): Promise<void>;
}
