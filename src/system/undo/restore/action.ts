// One thing that an undo would put back.

export type UndoResult =
  | "restored"
  /** It is already as it was. */
  | "unchanged"
  /** The branch has moved on, so its old commit gets a new name. */
  | "renamed"
  | "changed-since"
  | "not-saved"
  | "damaged"
  | "failed";

export interface UndoItem {
  readonly kind: "file" | "folder" | "staged" | "branch" | "stash" | "repository";
  /** An absolute path, a branch's name or a stash's message. */
  readonly name: string;
  readonly result: UndoResult;
  /** The cause, or the new name. */
  readonly detail?: string;
}

export interface UndoAction extends UndoItem {
  /** Present if there is something to do. Throws an error that names the cause. */
  readonly apply?: () => void;
}

/** Whether nothing of the item is still lost. */
export const isSettled = ({ result }: UndoItem): boolean => ["restored", "unchanged", "renamed"].includes(result);
