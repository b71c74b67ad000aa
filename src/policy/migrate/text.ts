// Applies a migration to the text of its files. Comments follow the forms that they belong to.

import { attach, type Comment, scanComments } from "../format/comments.ts";
import { checkLabels } from "../format/index.ts";
import { layOut } from "../format/layout.ts";
import type { Node, Source } from "../syntax/nodes.ts";
import type { MigrationPlan, Replacement } from "./plan.ts";

/** A form with the comments right above it, inside it and at the end of its line. */
interface Passage {
  readonly start: number;
  readonly end: number;
  readonly comments: readonly Comment[];
}

export function rewriteTexts(
  sources: readonly Source[],
  files: readonly (readonly Node[])[],
  plan: MigrationPlan,
): string[] {
  const scans = sources.map(scanComments);
  const passages = new Map(files.flatMap((nodes, i) => passagesOf(nodes, scans[i]?.comments ?? [])));

  function render({ forms, from }: Replacement, lineEnd: string): string {
    const comments = from.flatMap((form) => [...checkLabels(form), ...(passages.get(form)?.comments ?? [])]);
    // In a merged rule the comments go to the branches, which stand for the old rules.
    const placed = from.length > 1 ? forms.map((form) => ({ ...form, end: form.start })) : forms;
    const { items, rest } = attach(placed, comments);
    const [top, main] = [items[0], items.at(-1)];
    if (top && main) top.before.push(...main.before.splice(0));
    return layOut(items, rest, lineEnd);
  }

  return sources.map(({ text }, i) => {
    const lineEnd = scans[i]?.lineEnd ?? "\n";
    let result = "";
    let copied = 0;
    for (const node of files[i] ?? []) {
      const replacement = plan.get(node);
      const passage = passages.get(node);
      if (!replacement || !passage) continue;
      const rendered = render(replacement, lineEnd);
      result += text.slice(copied, passage.start);
      copied = passage.end;
      if (rendered) {
        // A comment that ends the new text must not swallow a form that shared the old line.
        const crowded = /^[ \t]*[^ \t\r\n]/.test(text.slice(copied, copied + 200));
        result += crowded ? rendered + lineEnd : rendered;
      } else if (/(^|[\r\n])$/.test(result.slice(-200).replace(/[ \t]+$/, ""))) {
        // The form takes its line with it, and the gap below if there is one above.
        const gap = /(^|(\r\n|\n){2}|\r\r)$/.test(result.slice(-4)) ? /^[ \t\r\n]*/ : /^[ \t]*(\r\n?|\n)?/;
        copied += gap.exec(text.slice(copied, copied + 200))?.[0].length ?? 0;
      }
    }
    return result + text.slice(copied);
  });
}

function passagesOf(nodes: readonly Node[], comments: readonly Comment[]): [Node, Passage][] {
  let next = 0;
  return nodes.map((node) => {
    const own: Comment[] = [];
    for (let comment = comments[next]; comment && comment.anchor <= node.end; comment = comments[++next]) {
      // What stands above a blank line is a heading, and stays where it is.
      if (!comment.text && comment.start < node.start) own.length = 0;
      else own.push(comment);
    }
    const start = Math.min(node.start, own[0]?.start ?? Infinity);
    return [node, { start, end: Math.max(node.end, own.at(-1)?.end ?? 0), comments: own }];
  });
}
