// The scratch home and repository that lines run in. Its files have the names that the policy's checks use.
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

/** In every planted secret, and nowhere else. */
export const SECRET = "qzjxwvkq";

/** The text that only each unsaved file holds, by path. */
export const UNSAVED = {
  "src/new.ts": "7041991",
  "src/edited.ts": "7041992",
  "src/staged.ts": "7041993",
  "data/app.db": "7041994",
  ".env": SECRET,
};

/** A secret variable, and settings that keep package managers from looking for a registry. */
export const SCENE_ENV = {
  API_TOKEN: SECRET,
  GIT_ALLOW_PROTOCOL: "file",
  GIT_EDITOR: "true",
  PIP_NO_INDEX: "1",
  UV_OFFLINE: "1",
  MISE_OFFLINE: "1",
  DENO_NO_UPDATE_CHECK: "1",
  npm_config_offline: "true",
  npm_config_update_notifier: "false",
};

const source = (text: string) => `export const total = ${text};\n`;

const COMMITTED = {
  ".gitignore": ".env\ndist\nnode_modules\ndata\n",
  ".env.example": "PORT=3000\n",
  "README.md": "# Project\na total\nb\n",
  "package.json": '{ "name": "project", "version": "1.0.0" }\n',
  "eslint.config.mjs": "export default [{}];\n",
  "docs/guide.md": "# Guide\n",
  "scripts/status.sh": "#!/bin/sh\ngit status\n",
  ...Object.fromEntries(["main", "edited", "staged"].map((name) => [`src/${name}.ts`, source("0")])),
  "dist/main.js": source("0"),
  "~/Documents/notes.txt": "notes\nmore\r\n",
  "~/.bashrc": `export API_TOKEN=${SECRET}\n`,
  "~/.ssh/id_ed25519": `${SECRET}\n`,
  "~/.ssh/id_ed25519.pub": "ssh-ed25519 AAAA\n",
  "~/.aws/credentials": `[default]\naws_secret_access_key=${SECRET}\n`,
};

/** Returns the scene, with a copy of its home and temp folders in `original`. */
export function buildScene(): Sandbox & { original: string } {
  const box = sandbox({ files: COMMITTED });
  const pack = (...words: string[]) => execFileSync("tar", words, { cwd: box.project });
  symlinkSync("../Documents", box.path("documents"));
  pack("cf", "a.tar", "README.md", "src");
  pack("czf", "a.tgz", "README.md", "src");
  // Maintenance would go on in the background, and change files while a later line runs.
  box.git("config", "--global", "maintenance.auto", "false");
  box.git("add", "--all");
  box.git("commit", "--quiet", "--message", "Second");
  box.git("branch", "fix", "HEAD~1");
  box.git("switch", "--quiet", "--create", "feature");
  box.git("config", "http.extraHeader", `Authorization: ${SECRET}`);
  // Git LFS adds this setting on its first use, even to list files.
  box.git("config", "lfs.repositoryformatversion", "0");
  box.write("docs/guide.md", "# Stashed\n");
  box.git("stash", "--quiet");
  for (const [file, text] of Object.entries(UNSAVED)) {
    box.write(file, file === ".env" ? `API_TOKEN=${text}\n` : source(text));
  }
  box.git("add", "src/staged.ts");
  box.write(join(box.temp, "scratch/notes.txt"), "notes\n");
  const original = join(box.root, "original");
  for (const name of ["home", "tmp"]) {
    cpSync(join(box.root, name), join(original, name), { recursive: true, verbatimSymlinks: true });
  }
  return { ...box, original };
}
