// The part of Python that only computes, prints, and reads and writes named files.
// It rests on what can be reached: modules, the class of paths and `open` are never values, and attributes are listed.

import { isKnown } from "../../base/text/holes.ts";
import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { isFileFunction, isFileMethod, PythonFiles } from "./files.ts";
import { type Imports, importsOf } from "./imports.ts";
import { PythonNames } from "./names.ts";
import { PythonSyntax } from "./syntax.ts";

const TOML = "load loads TOMLDecodeError";
const MODULES: Record<string, (member: string) => boolean> = {
  ast: oneOf(`parse literal_eval dump unparse walk iter_child_nodes FunctionDef AsyncFunctionDef ClassDef Import ImportFrom
    Call Name Attribute Assign Constant`),
  base64: oneOf("b64decode b64encode urlsafe_b64decode urlsafe_b64encode"),
  binascii: oneOf("hexlify unhexlify crc32"),
  collections: oneOf("Counter OrderedDict defaultdict deque"),
  colorsys: oneOf("rgb_to_hls hls_to_rgb rgb_to_hsv hsv_to_rgb"),
  copy: oneOf("deepcopy"),
  csv: oneOf("reader writer DictReader DictWriter"),
  datetime: oneOf("datetime date time timedelta timezone UTC"),
  decimal: oneOf("Decimal"),
  difflib: oneOf("unified_diff ndiff"),
  fractions: oneOf("Fraction"),
  functools: oneOf("reduce"),
  glob: oneOf("glob"),
  gzip: oneOf("open decompress"),
  hashlib: oneOf("md5 sha1 sha256 sha512"),
  html: oneOf("escape unescape"),
  io: oneOf("StringIO BytesIO"),
  itertools: oneOf("chain islice groupby product combinations permutations zip_longest accumulate"),
  json: oneOf("load loads dump dumps JSONDecodeError"),
  math: oneOf(`ceil floor trunc fabs sqrt log log2 log10 exp pow pi e inf nan isnan isinf isclose sin cos tan asin acos atan
    atan2 tanh hypot degrees radians gcd lcm prod comb factorial`),
  operator: oneOf("itemgetter"),
  os: oneOf("getcwd sep makedirs mkdir listdir walk"),
  "os.path": oneOf("basename dirname join splitext normpath abspath relpath exists isfile isdir getsize"),
  pathlib: oneOf("Path"),
  platform: oneOf("python_version machine system"),
  pprint: oneOf("pprint pformat"),
  random: oneOf("seed random randint randrange uniform gauss choice choices sample shuffle"),
  re: oneOf(`compile search match fullmatch findall finditer sub subn split escape I M S X IGNORECASE MULTILINE DOTALL
    VERBOSE`),
  secrets: oneOf("token_hex token_urlsafe"),
  statistics: oneOf("mean median stdev pstdev variance mode quantiles"),
  string: oneOf("ascii_letters ascii_lowercase ascii_uppercase digits hexdigits punctuation whitespace"),
  struct: oneOf("pack unpack unpack_from calcsize"),
  sys: oneOf("stdin stdout stderr argv exit version version_info platform executable prefix maxsize"),
  textwrap: oneOf("dedent indent fill wrap shorten"),
  time: oneOf("time strftime gmtime localtime"),
  tomli: oneOf(TOML),
  tomllib: oneOf(TOML),
  unicodedata: oneOf("name category normalize"),
  urllib: oneOf("parse"),
  "urllib.parse": oneOf("quote quote_plus unquote unquote_plus urlencode urlparse parse_qs"),
  uuid: oneOf("uuid4"),
  yaml: oneOf("safe_load safe_load_all safe_dump dump YAMLError"),
  zlib: oneOf("crc32 adler32"),
};
const isAttribute = oneOf(`get keys values items update setdefault pop popleft append extend insert remove add discard
  sort reverse copy clear index count union intersection difference issubset isdisjoint most_common fromkeys
  from_iterable strip lstrip rstrip split rsplit splitlines partition rpartition join replace startswith endswith
  removeprefix removesuffix find rfind lower upper title capitalize casefold ljust rjust center zfill isdigit isalpha
  isalnum isspace isupper islower encode decode hex read readline readlines write flush close buffer writerow writerows
  writeheader fieldnames search match fullmatch findall finditer sub group groups groupdict start end span hexdigest
  now utcnow today fromtimestamp utcfromtimestamp fromisoformat isoformat strftime strptime timestamp astimezone utc
  getvalue weekday total_seconds date year month day hour minute second days seconds major minor micro args msg lineno colno pos scheme
  netloc hostname path query writelines expandtabs rindex elements total bit_length to_bytes from_bytes digest
  exists is_file is_dir is_symlink stat st_size st_mtime name stem suffix parent parts relative_to as_posix
  body id attr func value names module targets bases decorator_list end_lineno col_offset`);
/** Built-in names that reach further than computing. The last four are Python 2's. */
const reachesOut = oneOf(`eval exec compile getattr setattr delattr globals locals vars breakpoint help license credits
  copyright super memoryview class import async await input execfile reload apply`);
const isWatched = oneOf("open print type");
/** Modules on which pathlib and glob rest. Replacing one of their functions could change which file a name means. */
const isBehindPaths = (member: string): boolean =>
  /^(?:os|os\.path|re|glob|pathlib|itertools|functools|operator)\.[a-z_]+$/.test(member);
const MAX_FILE_CALLS = 200;

export const isModule = (name: string): boolean => Object.hasOwn(MODULES, name);

function isMember(name: string): boolean {
  const dot = name.lastIndexOf(".");
  const module = name.slice(0, Math.max(dot, 0));
  return isModule(module) && MODULES[module]?.(name.slice(dot + 1)) === true;
}

class PythonProof {
  private readonly syntax: PythonSyntax;
  private readonly names: PythonNames;
  private readonly files: PythonFiles;
  private readonly hasPaths: boolean;
  /** Python 2 refuses the whole program if it has an f-string. */
  private readonly isPython3: boolean;
  private mayReplaceLibrary = false;
  private fileCalls = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly imports: Imports,
  ) {
    this.syntax = new PythonSyntax(tokens);
    this.names = new PythonNames(this.syntax, imports);
    this.files = new PythonFiles(this.syntax, this.names);
    this.hasPaths = imports.loaded.some((name) => name.startsWith("pathlib"));
    this.isPython3 = tokens.list.some((_, at) => tokens.word(at) === TEMPLATE);
  }

  prove(): CodeSummary | undefined {
    const { tokens, syntax, imports } = this;
    for (let at = 0; at < tokens.list.length; at++) {
      if (!tokens.isName(at) || imports.covered.has(at)) continue;
      const name = tokens.word(at);
      // An import may never run, and then the name is the built-in one.
      if (!(syntax.isBare(at) ? this.isSafeBuiltin(name, at) : this.isSafeAttribute(name, at))) return;
      const last = syntax.isBare(at) && imports.names.has(name) ? this.member(at) : at;
      if (last === undefined) return;
      at = last;
    }
    return this.mayReplaceLibrary && this.names.usesLibrary ? undefined : this.files.finish().summary;
  }

  /** Checks the imported name at `from`. Returns the last token of the member that it leads to. */
  private member(from: number): number | undefined {
    const { tokens } = this;
    let target = this.imports.names.get(tokens.word(from)) ?? "";
    let at = from;
    for (; isModule(target) && tokens.word(at + 1) === "."; at += 2) target += `.${tokens.word(at + 2)}`;
    if (isModule(target) || !isMember(target)) return;
    this.mayReplaceLibrary ||= isBehindPaths(target) && !this.syntax.isUse(from, at);
    if (target === "pathlib.Path" && tokens.word(at + 1) !== "(") return;
    return !isFileFunction(target) || (this.countCall() && this.files.callsFunction(target, at + 1)) ? at : undefined;
  }

  private countCall(): boolean {
    return ++this.fileCalls <= MAX_FILE_CALLS;
  }

  private isSafeAttribute(name: string, at: number): boolean {
    const { tokens, syntax } = this;
    if (isFileMethod(name)) return this.countCall() && this.files.callsMethod(at);
    if (name === "format") return this.formatsLiteral(at);
    // With one argument, these move or copy a path. A text's `replace` takes two.
    if (this.hasPaths && name === "replace") return tokens.word(at + 1) === "(" && !!syntax.positional(at + 1, 1);
    if (this.hasPaths && name === "copy") return tokens.follows(at + 1, "(", ")");
    if (name === "truncate" && !tokens.list.some(({ text }) => /^(?:write|writelines|dump)$/.test(text))) return false;
    // The output may be a file that the shell only appends to.
    if (name === "seek" || name === "truncate")
      return !tokens.list.some(({ text }) => /^std(?:in|out|err)$/.test(text));
    return isAttribute(name) || name === "__name__";
  }

  /** `str.format` follows attributes that its text names, so the text must be one literal with simple fields. */
  private formatsLiteral(at: number): boolean {
    const { tokens } = this;
    const text = tokens.string(at - 2);
    const continues = !this.syntax.startsStatement(at - 2) && ["<string>", ")"].includes(tokens.word(at - 3));
    if (text === undefined || continues || !isKnown(text)) return false;
    return !text.replace(/\{\{|\{\w*(?:![rsa])?(?::[^{}]*)?\}/g, "").includes("{");
  }

  /** Whether the tokens from `from` to `to` are a value that is only turned into text. */
  private isPrinted(from: number, to: number): boolean {
    const { tokens, syntax } = this;
    const parent = syntax.parent(from);
    if (tokens.word(parent) === TEMPLATE) return from === parent + 1 && tokens.end(parent) === to + 1;
    const isItem = (from === parent + 1 || tokens.word(from - 1) === ",") && /^[,)]$/.test(tokens.word(to + 1));
    const isInPrint = tokens.follows(parent - 1, "print", "(") && syntax.isBare(parent - 1);
    return isItem && isInPrint && syntax.isAmongItems(from);
  }

  private isSafeBuiltin(name: string, at: number): boolean {
    const { tokens } = this;
    const isCalled = tokens.word(at + 1) === "(" && tokens.word(at - 1) !== "def";
    if (name === "print") return isCalled;
    if (name === "open") return isCalled && this.countCall() && this.files.callsFunction(name, at + 1);
    // The class of an open file can open others.
    if (name === "type") {
      const end = tokens.end(at + 1);
      const isCompared = tokens.word(end + 1) === "is";
      const isSpent = tokens.follows(end + 1, ".", "__name__") || this.isPrinted(at, end);
      return isCalled && tokens.items(at + 1).length === 1 && (isSpent || isCompared);
    }
    // A class pattern reads any attribute, and in Python 2 `file` opens one.
    if (name === "case") return !tokens.list[at]?.startsLine;
    if (name === "file") return tokens.word(at + 1) === "=" || this.isPython3;
    return !reachesOut(name) && (!name.startsWith("__") || name === "__name__");
  }
}

/** What the program does to files, or undefined if it lies outside the subset. */
export function provePython(tokens: Tokens): CodeSummary | undefined {
  const imports = importsOf(tokens);
  if (!tokens.sound || !imports.plain || !imports.loaded.every((name) => isModule(name) || isMember(name))) return;
  if ([...imports.names.keys()].some((name) => isWatched(name) || name.startsWith("__"))) return;
  return new PythonProof(tokens, imports).prove();
}
