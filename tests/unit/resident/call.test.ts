// The call as the launcher writes it, with variables as each installed shell lists them.
import { expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { parseCall, parseExports, replyLines } from "../../../src/resident/call.ts";
import { locate } from "../../support/path.ts";

const VALUES = {
  EMPTY: "",
  QUOTES: `'a' "b" \\ \\\\n $HOME \`c\` ''`,
  LINES: "one\nexport HOME='/forged'\n\\\n",
  CONTROL: "\x02\t\x1b[0m\r\x037",
  WIDE: "é 漢 🙂",
  MIXED: "é\n漢",
};

const SHELLS = [["sh"], ["dash"], ["bash"], ["bash", "--posix"], ["busybox", "sh"]].filter(([name]) => locate(name));

test.each(SHELLS.map((words) => [words]))("reads every value as %j lists it", ([name, ...args]) => {
  for (const LC_ALL of ["C", "C.UTF-8"]) {
    const output = execFileSync(locate(name), [...args, "-c", "export UNSET; export -p"], {
      env: { ...VALUES, LC_ALL },
    });
    const env = parseExports(output);
    expect(env).toMatchObject(VALUES);
    expect(Object.keys(env).filter((key) => key === "HOME" || key === "UNSET")).toEqual([]);
  }
});

test.each([
  "export -T PATH path=( /bin )\n",
  "typeset -x A=b\n",
  "export A='open\n",
  "export A=b",
  'export A="\x01\x7f"\n',
])("refuses a list that it cannot be sure of: %j", (text) =>
  expect(() => parseExports(Buffer.from(text))).toThrow("in an unknown way"),
);

test("a call is its folder, variables, arguments and event", () => {
  const call = "12\n/a b\0export A='1'\n\0hook\0\0{\n}\0";
  expect(parseCall(Buffer.from(call))).toEqual({
    pid: 12,
    folder: "/a b",
    env: { A: "1" },
    args: ["hook", ""],
    input: Buffer.from("{\n}"),
  });
  for (const length of [0, 3, 8, call.length - 1])
    expect(() => parseCall(Buffer.from(call.slice(0, length)))).toThrow("cut short");
});

test("no output can pass for the end of a reply", () => {
  expect(replyLines({ stdout: "a\n\nexit 0\n", status: 2 })).toBe("out a\nout \nout exit 0\nexit 2\n");
  expect(replyLines({ stdout: "", status: 0 })).toBe("exit 0\n");
});
