// The health of may-i's own files: the policies, trust and the state folder.

import { accessSync, constants, existsSync, statfsSync, statSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { upwards } from "../../base/paths.ts";
import { describeProblem } from "../../policy/syntax/describe.ts";
import { type Environment, stateFolder } from "../../system/io/locations.ts";
import type { Policies } from "../../system/policy/load-all.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";

const LITTLE_ROOM = 16 * 1024 * 1024;

export function policyFindings({ problems, outdated, user, project, policy }: Policies): Diagnosis[] {
  const errors = problems.map((each) =>
    problem("policy", describeProblem(each), "Correct it: until then nothing is approved"),
  );
  const old = outdated.map((file) => warning("policy", `${file} is in version 1 syntax`, "Run: may-i migrate"));
  const sound = ok("policy", user ? `${user.files[0]} loads` : "You have none, so the built-in one decides");
  const file = project?.files[0];
  const trust =
    !file || policy.trusted
      ? ok("trust", file ? `${file} is trusted` : "This project has no policy")
      : warning("trust", `${file} is not trusted, so it can only ask and deny`, "Read it, then run: may-i trust");
  return [...(errors.length > 0 ? errors : [sound]), ...old, trust];
}

export function stateFinding(env: Environment): Diagnosis {
  const folder = stateFolder(env);
  const loss = "so nothing is logged or cached";
  if (!folder) return problem("state", `There is no state folder, ${loss}`, "Set HOME or XDG_STATE_HOME");
  const nearest = upwards(folder).find((path) => existsSync(path)) ?? folder;
  const stats = attempt(() => {
    accessSync(nearest, constants.W_OK | constants.X_OK);
    return statSync(nearest);
  });
  if (!stats?.isDirectory())
    return problem("state", `${folder} cannot be written, ${loss}`, `Make ${nearest} a folder that you can write`);
  const disk = attempt(() => statfsSync(nearest));
  if (disk && disk.blocks > 0 && disk.bavail * disk.bsize < LITTLE_ROOM)
    return warning("state", `The disk that holds ${folder} is nearly full`, "Free some space");
  if (nearest === folder && stats.mode & 0o077 && process.platform !== "win32")
    return warning("state", `Other users can open ${folder}`, "Set its mode to 700 with chmod");
  return ok("state", folder);
}
