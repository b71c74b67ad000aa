// Reads stdin as it arrives.

export interface Lines {
  /** One that is too long is undefined. */
  readonly lines: readonly (string | undefined)[];
  /** Nothing more has arrived so far. */
  readonly isCaughtUp: boolean;
}

/** The lines that each piece of input completes. */
export async function* inputLines(longest: number): AsyncGenerator<Lines> {
  let held: string | undefined = "";
  const extended = (text: string): string | undefined =>
    held === undefined || held.length + text.length > longest ? undefined : held + text;
  for await (const piece of process.stdin.setEncoding("utf8") as AsyncIterable<string>) {
    const [first = "", ...rest] = piece.split("\n");
    const line = extended(first);
    held = rest.pop() ?? line;
    if (piece.length > first.length) yield { lines: [line, ...rest], isCaughtUp: held === "" };
  }
  if (held !== "") yield { lines: [held], isCaughtUp: true };
}

/** Stops reading once it has more than `most` characters. */
export async function inputText(most: number): Promise<string> {
  let text = "";
  for await (const piece of process.stdin.setEncoding("utf8") as AsyncIterable<string>) {
    text += piece;
    if (text.length > most) break;
  }
  return text;
}
