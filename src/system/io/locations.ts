// Where may-i keeps things.

type Variables = Readonly<Record<string, string | undefined>>;

/** A symbol, so that no project can set it as a variable. Every bundle gets the same one. */
export const IN_SHELL: unique symbol = Symbol.for("may-i.shell");

/** `IN_SHELL` has the variables of the agent's shell, if may-i goes by other values for some. */
export type Environment = Variables & { readonly [IN_SHELL]?: Variables };

/** XDG says to ignore a relative value, which would otherwise point into the project. */
const absolute = (path: string | undefined): string | undefined =>
  path && /^(\/|[A-Za-z]:[\\/])/.test(path) ? path : undefined;

export const homeOf = (env: Environment): string | undefined => absolute(env.HOME) ?? absolute(env.USERPROFILE);

function folder(env: Environment, variable: string, inHome: string): string | undefined {
  const home = homeOf(env);
  const base = absolute(env[variable]) ?? (home && `${home}/${inHome}`);
  return base && `${base}/may-i`;
}

/** Undefined without a home. */
export const stateFolder = (env: Environment): string | undefined => folder(env, "XDG_STATE_HOME", ".local/state");

export const configFolder = (env: Environment): string | undefined => folder(env, "XDG_CONFIG_HOME", ".config");

/** The user's policy file, given the value of `--config`. */
export function configFile(env: Environment, given?: string): string | undefined {
  const usual = configFolder(env);
  return given || env.MAYI_CONFIG || (usual && `${usual}/config.lisp`);
}

export const grantsFile = (config: string): string => config.replace(/[^\\/]*$/, "grants.lisp");

export const PROJECT_POLICY = ".may-i.lisp";
