// The README's picture: what `may-i eval` prints in the imaginary project, as SVG.

import type { Colour, Paint } from "../../src/cli/common/paint.ts";
import { renderTrace } from "../../src/cli/common/trace.ts";
import { IMAGINARY_HOME, IMAGINARY_PROJECT, imaginaryWorld } from "../../src/judge/checks/imaginary.ts";
import { judge } from "../../src/judge/index.ts";
import type { Table } from "../../src/policy/table.ts";

const COMMAND = "npm test 2>&1 | tail -5 && bash -c 'git reset --hard'";

const CELL = { width: 8, height: 17 };
const MARGIN = 18;
const STYLES: Record<Colour, string> = {
  bold: 'font-weight="bold"',
  dim: 'fill="#8b949e"',
  red: 'fill="#ff7b72"',
  green: 'fill="#56d364"',
  yellow: 'fill="#e3b341"',
  blue: 'fill="#79c0ff"',
  cyan: 'fill="#56d4dd"',
};

/** A mark opens a style, and an empty one closes it. No trace holds these brackets. */
const paint: Paint = (colour, text) => text && `⟦${colour}⟧${text}⟦⟧`;
const MARK = /⟦(\w*)⟧/;

const toXml = (text: string): string => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** Each stretch is placed and sized by itself, so the columns line up in any font. */
function draw(line: string, row: number): { elements: string[]; columns: number } {
  const elements: string[] = [];
  const open: Colour[] = [];
  let columns = 0;
  for (const [index, piece] of line.split(MARK).entries()) {
    if (index % 2 === 1) {
      if (piece) open.push(piece as Colour);
      else open.pop();
      continue;
    }
    for (const { 0: text, index: offset } of piece.matchAll(/\S+( \S+)*/g)) {
      const place = `x="${MARGIN + (columns + offset) * CELL.width}" y="${MARGIN + (row + 1) * CELL.height - 4}"`;
      const attributes = [place, `textLength="${text.length * CELL.width}"`, ...open.map((colour) => STYLES[colour])];
      elements.push(`<text ${attributes.join(" ")}>${toXml(text)}</text>`);
    }
    columns += piece.length;
  }
  return { elements, columns };
}

export function tracePicture(builtIn: Table): string {
  const verdict = judge({ builtIn }, imaginaryWorld(), { command: COMMAND, cwd: IMAGINARY_PROJECT });
  const trace = renderTrace(COMMAND, verdict, { paint, env: { HOME: IMAGINARY_HOME } });
  const lines = trace.split("\n").map(draw);
  const width = 2 * MARGIN + Math.max(...lines.map(({ columns }) => columns)) * CELL.width;
  const height = 2 * MARGIN + lines.length * CELL.height;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${toXml(`may-i's trace of: ${COMMAND}`)}</title>`,
    '<rect width="100%" height="100%" rx="8" fill="#161b22"/>',
    `<g fill="#e6edf3" font-size="13.3" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace">`,
    ...lines.flatMap(({ elements }) => elements),
    "</g>",
    "</svg>\n",
  ].join("\n");
}
