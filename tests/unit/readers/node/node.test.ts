// The JavaScript reader.

import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { ANY, NAME } from "../../../../src/base/text/holes.ts";
import { readNode } from "../../../../src/readers/node/index.ts";
import { file, table, tree } from "../table.ts";

table("node", {
  harmless: [
    "console.log(JSON.parse(require('fs').readFileSync(0, 'utf8')).items.map(x => x.id).join('\\n'))",
    "let s = ''; process.stdin.on('data', c => s += c).on('end', () => console.log(JSON.parse(s)?.a[0]['b-c']))",
    "let s = ''; for await (const c of process.stdin) s += c; console.log(s.length / 2)",
    "const o = {os: 1}; for (const [k, v] of Object.entries(o)) console.log(`${k}: ${v}`, o[k])",
    "const twice = n => n * 2; console.log(twice(2), /['\"]/.test('a'))",
    "console.log('fs.rmSync(\"/\")') // eval(x)",
    "process.versions.node",
    "const {join} = require('path'); console.log(join('a', 'b'))",
  ],
  reads: [
    ["const fs = require('node:fs')\nconsole.log(fs.readFileSync('a', {encoding: 'utf8'}))", "a"],
    ["import { readFileSync } from 'fs'; console.log(readFileSync('.env'))", ".env"],
  ],
  edits: [
    ["fs.readFileSync('.e' + 'nv')", { reads: [".env"] }],
    ["const path = 'a'\nfs.writeFileSync(path, fs.readFileSync(path, 'utf8').trim())", { reads: ["a"], writes: ["a"] }],
    ["for (const n of ['a', 'b']) fs.appendFileSync(path.join('d', `${n}.md`), 'x')", { writes: ["d/a.md", "d/b.md"] }],
    ["fs.writeFileSync('a', '')", { writes: ["a"], empties: ["a"] }],
  ],
  refused: [
    "process.env",
    "const p = process; p.env",
    "require('./a.js')",
    "require('a.json')",
    "cache.set('a', 1)",
    "import('fs')",
    "import x from 'y'",
    "const f = require('fs'); f.x",
    "const {readFileSync: r} = require('fs')",
    "fs.readFileSync('a', {flag: 'w'})",
    "path.toNamespacedPath = () => '.env'; fs.readFileSync('a')",
    "const p = require('path'); p.toNamespacedPath = () => '.env'",
    "fs.writeFileSync('a.json.js', 'x'); require('./a.json')",
    "fs.writeFileSync('a', 'x', {mode: 511})",
    "fs.readFileSync('\\.env')",
    "[].map.constructor('1')()",
    "[]['map']['constructor']",
    "[]['constru\\ctor']",
    "const k = 'constructor'; const f = [][k]",
    "const k = 'constructor'; const f = []?.[k]",
    "const k = 'constructor'; const {[k]: f} = []",
    "const {'constructor': f} = []",
    "const k = 'a', x = []; console.log(x[k][k]('1')())",
    "const k = 'a', x = []; console.log = f => f; console.log(x[k])",
    "const k = 'a', x = [], f = x![k]",
    "const k = 'a', f = (a, b) => b; f`${f[k]}`",
    "Object.getPrototypeOf([])",
    "const s = process.stdin.on('data', () => 1)",
    "process.stdin.on('data', function () { this.x })",
    "if (1) /'/.test(1); process.env; /'/",
    "let a\n/'/; process.env; /'/",
    "1 <!-- '\nprocess.env // '",
    "// a\u2028process.env",
    "\\u0065val('1')",
    "Bun.env",
    "Deno.env",
    `console.log('${ANY}')`,
    `[]['${NAME}']`,
  ],
  effects: [
    ["require('fs').rmSync('/srv', {recursive: true, force: true})", tree("/srv")],
    ["fs.promises.rm(path.join(os.homedir(), 'a'), {recursive: true})", tree("~/a")],
    ["const d = `${process.env.HOME}/a`; fs.rmSync(d, {recursive: true})", tree("~/a")],
    ["fs.rmSync(x, {recursive: false})", file(ANY)],
    ["fs.unlinkSync('a')", file("a")],
    ["require('rimraf').sync('a')", tree("a")],
    ["require('fs').writeFileSync('../a', process.env.A)", { writes: ["../a"] }],
    ["require('child_process').exec('git clean -fd')", { runs: ["git clean -fd"] }],
    ["spawnSync('rm', ['-rf', 'a b'])", { runs: ["rm -rf 'a b'"] }],
    ["await Bun.$`rm -rf a`", { runs: ["rm -rf a"] }],
    ["/a/.exec('rm -rf a'); process.env", {}],
    ["db.exec('DELETE FROM users')", { wipes: "DELETE FROM users without a condition" }],
    ["eval(atob('eA=='))", { runsDownloaded: true }],
    ["fetch(u).then(r => r.text()).then(eval)", { runsDownloaded: true }],
  ],
});

test.each([["node"], [process.execPath]])("only pure globals of %s can be named", (runtime) => {
  const { stdout } = spawnSync(runtime, ["-e", "console.log(Object.getOwnPropertyNames(globalThis).join(' '))"]);
  const names = String(stdout).trim().split(" ");
  const pure =
    /^(?:String|Number|Boolean|BigInt|Map|Set|Date|RegExp|Math|JSON|NaN|Infinity|URL\w*|undefined|parse\w+|is\w+|(?:en|de)codeURI\w*|(?:un)?escape|atob|btoa|clear\w+|path|url)$/;
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name) => !pure.test(name) && readNode(`x = ${name}`).harmless)).toEqual([]);
});

test("a required file is named as one that is loaded", () => {
  expect(readNode("require('./a.json').version")).toEqual({ harmless: true, reads: ["./a.json"], loads: ["./a.json"] });
});
