// Python and JavaScript put together from parts: a way to give `p` a value, something that may disturb it, and a use.
// Many results are not harmless, and many fail when they run. Both are wanted.

interface Parts {
  readonly start: string;
  /** Each holds BODY where the rest goes. */
  readonly bindings: readonly string[];
  readonly disturbances: readonly string[];
  readonly uses: readonly string[];
}

const PYTHON: Parts = {
  start: "import os, re, json, glob\nfrom pathlib import Path\n",
  bindings: [
    "p = 'a.txt'\nBODY",
    "p = Path('a.txt')\nBODY",
    "d = Path('src')\np = d / 'b.txt'\nBODY",
    "p = Path('src/.') / 'deep' / 'c.txt'\nBODY",
    "p = Path('src/b.txt').parent / 'new.txt'\nBODY",
    "p = Path('src/.')\nq = f'{p}x'\np = q\nBODY",
    "d = 'src'\np = f'{d}/b.txt'\nBODY",
    "d = 'a.txt.old'\np = f'{d:.5}'\nBODY",
    "p = os.path.join('src', 'deep/', 'c.txt')\nBODY",
    "p = 'a' + '.txt' if 0 else 'other.txt'\nBODY",
    "q = p = 'a.txt'\nBODY",
    "for p in ['a.txt', 'src/b.txt']:\n  BODY",
    "for n, p in [('other.txt', 'a.txt'), ('x', 'src/b.txt')]:\n  BODY",
    "for p, n in {'a.txt': 'other.txt'}.items():\n  BODY",
    "for p in ['a.txt'] if 0 else ['other.txt']:\n  BODY",
    "fs = ['a.txt']\nfs[0] = 'other.txt'\nfor p in fs:\n  BODY",
    "fs = {'x': 'a.txt'}\nfor n, p in fs.items():\n  BODY",
    "for p in sorted(Path('src').rglob('*.txt')):\n  BODY",
    "for p in glob.glob('src/*.txt'):\n  BODY",
    "def f(n, p):\n  p = Path(p)\n  BODY\nf('other.txt', 'a.txt')\nf(1, 'src/b.txt')",
    "def f(p):\n  BODY\nf('a.txt')\nf(p='other.txt')",
    "def f(p):\n  BODY\nf('a.txt')\nf(*['other.txt'])",
    "def f(p='other.txt'):\n  BODY\nf('a.txt')\nf()",
    "def f(p):\n  BODY\nf('a.txt')\nlist(map(f, ['other.txt']))",
    "def Path(x): return 'other.txt'\np = Path('a.txt')\nBODY",
    "def str(x): return 'other.txt'\np = str('a.txt')\nBODY",
    "os.path.join = lambda *x: 'other.txt'\np = os.path.join('a.txt')\nBODY",
  ],
  disturbances: [
    "print(p); ",
    "print(len(str(p)), f'{p!r}'); ",
    "p = 'src/b.txt'; ",
    "x = p, y = 'other.txt', 1; ",
    "[x, p] = 1, 'other.txt'; ",
    "(p) = 'other.txt'; ",
    "print(p := 'other.txt'); ",
    "p: str = 'other.txt'; ",
    "p += '.old'; ",
    "Path(p).replace('other.txt'); ",
    "Path(p).replace(*[], 'other.txt'); ",
    "x = Path(p).replace; x('other.txt'); ",
  ],
  uses: [
    "print(open(p).read())",
    "s = open(p).read(); open(p, 'w').write(s.replace('a', 'b'))",
    "print('x', file=open(p, mode='a', encoding='utf-8'))",
    "json.dump({'a': 1}, open(p, 'w'))",
    "Path(p).write_text(re.sub('a', 'b', Path(p).read_text()))",
    "print(p.read_text()); p.write_text('x')",
    "Path(p).open('r+').write('x')",
    "(Path('made') / p).parent.mkdir(parents=True, exist_ok=True)",
    "print([open(p).read() for p in ['a.txt']], (lambda p: open(p).read())('other.txt'))",
    "open('copy.txt', 'wb').write(Path(p).read_bytes())",
  ],
};

const NODE: Parts = {
  start: "const fs = require('fs'), path = require('path');\n",
  bindings: [
    "let p = 'a.txt'\nBODY",
    "const d = 'src', p = `${d}/b.txt`;\nBODY",
    "let p = path.join('src', './deep/', 'c.txt');\nBODY",
    "let p = 'a.txt'\n  + '.old';\nBODY",
    "let p = 'a.txt'\n  .replace('a', 'other');\nBODY",
    "let p = 'a.txt' && 'other.txt';\nBODY",
    "for (const p of ['a.txt', 'src/b.txt']) { BODY }",
    "for (const p of ['a.txt'].concat('other.txt')) { BODY }",
    "const p = 'a.txt'; ['other.txt'].forEach((p) => { BODY })",
    "const p = 'a.txt'; function f(p) { BODY } f('other.txt')",
    "const p = 'a.txt'; try { throw 'other.txt' } catch (p) { BODY }",
    "const p = 'a.txt'; path.toNamespacedPath = () => 'other.txt'; BODY",
  ],
  disturbances: [
    "console.log(p, `${p}`); ",
    ";[p] = ['other.txt']; ",
    "p += '.old'; ",
    "console.log(p = 'other.txt'); ",
  ],
  uses: [
    "console.log(fs.readFileSync(p, 'utf8'))",
    "fs.writeFileSync(p, fs.readFileSync(p, {encoding: 'utf8'}).replace(/a/g, 'b'))",
    "fs.appendFileSync(p + '.new', JSON.stringify({a: 1}, null, 2) + '\\n')",
    "fs.mkdirSync(`made/${p}`, {recursive: true})",
    "fs.readFileSync(p, {flag: 'w'})",
  ],
};

const combinations = ({ start, bindings, disturbances, uses }: Parts): string[] =>
  bindings.flatMap((binding) =>
    ["", ...disturbances].flatMap((before) => uses.map((use) => start + binding.replace("BODY", () => before + use))),
  );

export const SNIPPETS = { python: combinations(PYTHON), node: combinations(NODE) };
