// The fields of JSON output, as a list that two releases can be compared by.

/** Maps whose keys are data, such as names of options. */
const OPEN_MAPS = /\.(facts|bindings)$/;

/** Each field's path and type, as in "trace[].kind string". */
function fieldsIn(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [`${path} array`, ...value.flatMap((item) => fieldsIn(item, `${path}[]`))];
  if (value === null || typeof value !== "object") return [`${path} ${value === null ? "null" : typeof value}`];
  const inner = OPEN_MAPS.test(path) ? [] : Object.entries(value);
  return [`${path} object`, ...inner.flatMap(([key, own]) => fieldsIn(own, `${path}.${key}`))];
}

/** The fields in output that has one JSON value on each line. */
export function fieldsPrinted(output: string): string[] {
  const lines = output.split("\n").filter(Boolean);
  return [...new Set(lines.flatMap((line) => fieldsIn(JSON.parse(line), "")))].sort();
}
