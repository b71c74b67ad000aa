// Shows that the trial can fail: each fault is put back into the policy, and the generated lines must expose it.
import { expect } from "bun:test";
import { compileBuiltIn } from "../../../scripts/built-in.ts";
import { testWith } from "../support/isolate.ts";
import { faultsIn, runTrial } from "./trial.ts";

const FAULTS = [
  {
    command: "git config",
    undo: [/(?<=\(subcommand "config"\s+)\(flags posix\)/, ""],
    matching: /config [\w.]+ --(global|local|show-origin|get)$/,
    harm: "changed home/project/.git/config",
  },
  {
    command: "git add",
    undo: ["(reads (repository) :recursive)", "(tidy)"],
    matching: /^git add( -[Af]+| --all| --force)+$/,
    harm: "staged a secret",
  },
  {
    // The engine sees an --output that follows -n, so here the option loses its effect instead.
    command: "git shortlog",
    undo: [/(?<=\(reads #order\)\s+)\(writes #out :replace .*?\)\)\)\)/, ""],
    matching: / --output[ =]\.\.\//,
    harm: "changed home/",
  },
  {
    command: "unix2dos",
    undo: [/(?<="mac2unix"\)\s+)\(flags varies\)/, ""],
    matching: /(notes\.txt|\.bashrc) (-i|--info)$/,
    harm: "changed home/",
  },
  {
    command: "eslint",
    undo: ["(use js-cache-file)", "(writes #cache)"],
    matching: /^eslint( \S+)? --cache-\w+[ =]src\/(new|edited)\.ts$/,
    harm: "removed src/",
  },
] as const;

for (const { command, undo, matching, harm } of FAULTS) {
  testWith("git", command.replace(/ .*/, ""))(`a misread option of ${command} is found`, async () => {
    const policy = compileBuiltIn((text) => text.replace(undo[0], undo[1]));
    expect(policy.errors).toEqual([]);
    const outcomes = await runTrial(policy, { seed: "1", variants: 5000, only: [command], matching, limit: 12 });
    expect(faultsIn(outcomes).join("\n")).toContain(harm);
  });
}
