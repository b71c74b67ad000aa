// Editing JSON as text changes one value and nothing else.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { settingsText, valueAt, withItem, withoutValue, withValue } from "../../../../src/cli/install/json-edit.ts";

test("adding to any object and taking it out again gives the same text", () => {
  const objects = fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.jsonValue({ maxDepth: 2 }));
  fc.assert(
    fc.property(objects, fc.constantFrom("", "  ", "\t"), fc.constantFrom("\n", "\r\n"), (object, indent, newline) => {
      const text = JSON.stringify(object, null, indent).replaceAll("\n", newline);
      const added = withItem(withItem(text, ["HOOKS", "Stop"], { a: [1] }), ["HOOKS", "Stop"], 2);
      expect(JSON.parse(added)).toEqual({ ...JSON.parse(text), HOOKS: { Stop: [{ a: [1] }, 2] } });
      expect(withoutValue(added, ["HOOKS"])).toBe(text);
    }),
  );
});

const COMMENTED = '{ // 1\n  "a": 1 /* 2, */, // 3\n  "b": 2, /* 4 */ "c": 3 // 5\n}';

test.each(["a", "b", "c"])("taking out %s keeps every comment", (key) => {
  const text = settingsText({ file: "f", text: withoutValue(withValue(COMMENTED, ["d"], 4), [key]) }, true);
  expect(valueAt(text, [])).toEqual({ a: 1, b: 2, c: 3, d: 4, [key]: undefined });
  expect(text.match(/(?<=\/[/*] )\d/g)).toEqual(["1", "2", "3", "4", "5"]);
});

test.each([
  ['{"a": 1,}', "f:1:9: this is not valid JSON (property name expected)"],
  ['{"a": 1', "f:1:8: this is not valid JSON (close brace expected)"],
  ["[]", "f:1:1: the settings are not a JSON object"],
  ['{"hooks": {},\n"hooks": {}}', 'f:2:1: the key "hooks" is given twice'],
])("%j is refused", (text, message) => {
  expect(() => settingsText({ file: "f", text }, true)).toThrow(message);
});

test("a value of the wrong kind is not replaced", () => {
  expect(() => withItem('{"hooks": 1}', ["hooks", "Stop"], 1)).toThrow('"hooks" in the settings is not an object');
  expect(() => withItem('{"hooks": {"Stop": {}}}', ["hooks", "Stop"], 1)).toThrow(
    '"hooks.Stop" in the settings is not a list',
  );
});
