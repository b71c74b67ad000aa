import { expect, test } from "bun:test";
import fc from "fast-check";
import { PersistentMap } from "../../../../src/shell/state/persistent-map.ts";

const changes = fc.array(fc.tuple(fc.nat(30).map(String), fc.option(fc.nat(1), { nil: undefined })), { size: "large" });

test("bindings agree with a map that is copied at each change", () => {
  const property = fc.property(changes, (list) => {
    const versions = [[new PersistentMap(), {}]];
    for (const [name, value] of list) {
      const [bindings, { [name]: _, ...others }] = versions.at(-1);
      versions.push([bindings.with(name, value), value === undefined ? others : { ...others, [name]: value }]);
    }
    for (const [index, [bindings, model]] of versions.entries()) {
      const [earlier, earlierModel] = versions[Math.max(0, index - 2)];
      expect(Object.fromEntries(bindings)).toEqual(model);
      expect(bindings.size).toBe(Object.keys(model).length);
      expect(bindings.equals(earlier, Object.is)).toBe(Bun.deepEquals(model, earlierModel));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
