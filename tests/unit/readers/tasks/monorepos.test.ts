// What Turborepo's and Nx's settings add to a task.

import { table } from "./table.ts";

const everywhere = (name: string): string => `npm run --workspaces --if-present ${name}`;

table("turbo", [
  [
    '{"tasks": {"t": {"dependsOn": ["^t", "web#u"]}, "web#u": {"dependsOn": ["v"]}}}',
    "t",
    [everywhere("u"), everywhere("v")],
  ],
  ["{}", "t", [everywhere("u")], { files: { "web/turbo.json": '{"tasks": {"t": {"dependsOn": ["u"]}}}' } }],
  ['{"tasks": {"t": {}}}', "t", "absent"],
  ["{", "t", "partial"],
]);

const project = (targets: object) => ({ files: { "apps/a/project.json": JSON.stringify({ targets }) } });

table("nx", [
  ["{}", "t", ["x apps/a"], project({ t: { command: "x {projectRoot}" } })],
  [
    '{"targetDefaults": {"t": {"dependsOn": ["^u"]}}}',
    "t",
    ["d: x", "d: y", everywhere("u")],
    project({ u: { options: { commands: ["x", { command: "y" }], cwd: "d" } } }),
  ],
  ["{}", "t", "partial", project({ t: { command: "x {args.name}" } })],
  ["{}", "t", "absent", project({ t: { executor: "@nx/jest:jest" } })],
]);
