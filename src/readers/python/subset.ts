// The part of Python that only computes, prints and reads named files.
// It rests on what can be reached: modules, paths, classes and `open` are never values, and attributes are listed.

import { isInert, isKnown } from "../../base/text/holes.ts";
import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";
import { importsOf } from "./imports.ts";

const TOML = "load loads TOMLDecodeError";
const MODULES: Record<string, (member: string) => boolean> = {
  ast: oneOf("parse literal_eval dump"),
  base64: oneOf("b64decode b64encode urlsafe_b64decode urlsafe_b64encode"),
  binascii: oneOf("hexlify unhexlify crc32"),
  collections: oneOf("Counter OrderedDict defaultdict deque"),
  csv: oneOf("reader writer DictReader DictWriter"),
  datetime: oneOf("datetime date time timedelta timezone UTC"),
  difflib: oneOf("unified_diff ndiff"),
  functools: oneOf("reduce"),
  hashlib: oneOf("md5 sha1 sha256 sha512"),
  html: oneOf("escape unescape"),
  itertools: oneOf("chain islice groupby product combinations permutations zip_longest accumulate"),
  json: oneOf("load loads dump dumps JSONDecodeError"),
  math: oneOf("ceil floor sqrt log log2 log10 exp pow pi e inf nan isnan isclose sin cos tan gcd prod comb factorial"),
  operator: oneOf("itemgetter"),
  os: oneOf("getcwd sep"),
  "os.path": oneOf("basename dirname join splitext normpath exists isfile isdir getsize"),
  pathlib: oneOf("Path"),
  platform: oneOf("python_version machine system"),
  pprint: oneOf("pprint pformat"),
  re: oneOf(`compile search match fullmatch findall finditer sub subn split escape I M S X IGNORECASE MULTILINE DOTALL
    VERBOSE`),
  statistics: oneOf("mean median stdev pstdev variance mode quantiles"),
  struct: oneOf("pack unpack unpack_from calcsize"),
  sys: oneOf("stdin stdout stderr argv exit version version_info platform executable prefix maxsize"),
  textwrap: oneOf("dedent indent fill wrap shorten"),
  time: oneOf("time strftime gmtime localtime"),
  tomli: oneOf(TOML),
  tomllib: oneOf(TOML),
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
  total_seconds date year month day hour minute second days seconds major minor micro args msg lineno colno pos scheme
  netloc hostname path query`);
/** Built-in names that reach further than computing. The last four are Python 2's. */
const reachesOut = oneOf(`eval exec compile getattr setattr delattr globals locals vars breakpoint help license credits
  copyright super memoryview class import async await input execfile reload apply`);
const isWatched = oneOf("open print type");
const isReadMode = oneOf("r rb rt");
const isTextOption = oneOf("encoding errors newline");
const looksAtPath = oneOf("read_text read_bytes exists is_file is_dir");

const isModule = (name: string): boolean => Object.hasOwn(MODULES, name);

function isMember(name: string): boolean {
  const dot = name.lastIndexOf(".");
  const module = name.slice(0, Math.max(dot, 0));
  return isModule(module) && MODULES[module]?.(name.slice(dot + 1)) === true;
}

/** The files that the program reads, or undefined if it lies outside the subset. */
export function provePython(tokens: Tokens): string[] | undefined {
  const imports = importsOf(tokens);
  if (!tokens.sound || !imports.plain || !imports.loaded.every((name) => isModule(name) || isMember(name))) return;
  if ([...imports.names.keys()].some((name) => isWatched(name) || name.startsWith("__"))) return;

  const reads: string[] = [];
  /** Variables given to `open` or `Path`, and variables that hold a `Path`, with the token that binds each. */
  const fileNames = new Set<string>();
  const paths = new Map<string, Set<number>>();
  const opened = new Set<number>();

  const isBare = (at: number): boolean => tokens.isName(at) && tokens.word(at - 1) !== ".";
  const endsItem = (at: number): boolean => tokens.word(at) === "," || tokens.word(at) === ")";
  const startsStatement = (at: number): boolean => {
    const token = tokens.list[at];
    return !token || at === 0 || (token.parent < 0 && (token.startsLine || tokens.word(at - 1) === ";"));
  };
  const endsStatement = (at: number): boolean => tokens.word(at) === ";" || startsStatement(at);

  /** Whether the tokens from `from` to `to` are a value that is only turned into text. */
  function isPrinted(from: number, to: number): boolean {
    const parent = tokens.list[from]?.parent ?? -1;
    const isItem = (from === parent + 1 || tokens.word(from - 1) === ",") && endsItem(to + 1);
    if (tokens.word(parent) === TEMPLATE) return from === parent + 1 && tokens.end(parent) === to + 1;
    // A lambda's parameters are separated by commas too.
    return isItem && tokens.follows(parent - 1, "print", "(") && isBare(parent - 1) && !lambdas.has(parent);
  }
  const lambdas = new Set(tokens.list.filter((_, at) => tokens.word(at) === "lambda").map(({ parent }) => parent));

  function addRead(at: number): boolean {
    const path = tokens.string(at);
    if (path === undefined || !isInert(path) || /^~|\\/.test(path)) return false;
    if (path !== "/dev/stdin") reads.push(path);
    return true;
  }

  function namesFile(at: number): boolean {
    if (!endsItem(at + 1)) return false;
    if (!tokens.isName(at)) return addRead(at) || tokens.list[at]?.text === "0";
    fileNames.add(tokens.word(at));
    opened.add(at);
    return true;
  }

  function opensToRead(open: number): boolean {
    const [file, ...rest] = tokens.items(open);
    const isOption = (at: number): boolean => {
      if (!tokens.isName(at)) return at === rest[0] && isReadMode(tokens.string(at)) && endsItem(at + 1);
      const isSafe = tokens.word(at) === "mode" ? isReadMode(tokens.string(at + 2)) : isTextOption(tokens.word(at));
      return isSafe && tokens.follows(at + 1, "=", "<string>") && endsItem(at + 3);
    };
    return file !== undefined && namesFile(file) && rest.every(isOption);
  }

  /** `Path(FILE)` is looked at straight away, or put in a variable that is only looked at. */
  function usesPath(from: number, open: number): boolean {
    if (tokens.word(open) !== "(" || tokens.end(open) !== open + 2 || !namesFile(open + 1)) return false;
    if (tokens.word(open + 3) === ".") return looksAtPath(tokens.word(open + 4));
    const name = tokens.word(from - 2);
    paths.set(name, (paths.get(name) ?? new Set<number>()).add(from - 2));
    return (
      tokens.word(from - 1) === "=" && tokens.isName(from - 2) && startsStatement(from - 2) && endsStatement(open + 3)
    );
  }

  /** `str.format` follows attributes that its text names, so the text must be one literal with simple fields. */
  function formatsLiteral(at: number): boolean {
    const text = tokens.string(at - 2);
    const continues = !startsStatement(at - 2) && ["<string>", ")"].includes(tokens.word(at - 3));
    if (text === undefined || continues || !isKnown(text)) return false;
    return !text.replace(/\{\{|\{\w*(?:![rsa])?(?::[^{}]*)?\}/g, "").includes("{");
  }

  function isSafeBuiltin(name: string, at: number): boolean {
    const isCalled = tokens.word(at + 1) === "(" && tokens.word(at - 1) !== "def";
    if (name === "print") return isCalled;
    if (name === "open") return isCalled && opensToRead(at + 1);
    // The class of an open file can open others.
    if (name === "type") {
      const end = tokens.end(at + 1);
      const isCompared = tokens.word(end + 1) === "is";
      const isSpent = tokens.follows(end + 1, ".", "__name__") || isPrinted(at, end);
      return isCalled && tokens.items(at + 1).length === 1 && (isSpent || isCompared);
    }
    // A class pattern reads any attribute, and in Python 2 `file` opens one.
    if (name === "case") return !tokens.list[at]?.startsLine;
    if (name === "file") return tokens.word(at + 1) === "=";
    return !reachesOut(name) && (!name.startsWith("__") || name === "__name__");
  }

  for (let at = 0; at < tokens.list.length; at++) {
    const name = tokens.word(at);
    if (!tokens.isName(at) || imports.covered.has(at)) continue;
    if (!isBare(at)) {
      const isListed = isAttribute(name) || looksAtPath(name) || name === "__name__";
      if (!(name === "format" ? formatsLiteral(at) : isListed)) return;
      continue;
    }
    let target = imports.names.get(name);
    // The import may never run, and then the name is the built-in one.
    if (!isSafeBuiltin(name, at)) return;
    if (target === undefined) continue;
    const from = at;
    for (; isModule(target) && tokens.word(at + 1) === "."; at += 2) target += `.${tokens.word(at + 2)}`;
    if (isModule(target) || !isMember(target) || (target === "pathlib.Path" && !usesPath(from, at + 1))) return;
  }

  /** `["file", …]`, or a tuple of them. */
  function listsLiterals(open: number): boolean {
    if (!/^[[(]$/.test(tokens.word(open))) return false;
    const items = tokens.items(open);
    const isList = tokens.word(open) === "[" || items.length > 1;
    return isList && items.every((item) => /^[,)\]]$/.test(tokens.word(item + 1)) && addRead(item));
  }

  const isLoopedOver = (at: number): boolean =>
    tokens.word(at - 3) === "for" && tokens.word(at - 1) === "in" && tokens.word(at + 1) === ":";
  const lists = new Map<string, boolean>();

  /** The variable is given lists of literals, and is otherwise only looped over, so nothing can change them. */
  function holdsLiterals(name: string): boolean {
    if (!lists.has(name)) {
      const uses = tokens.list.flatMap((_, at) =>
        isBare(at) && tokens.word(at) === name && !isLoopedOver(at) ? at : [],
      );
      const isAssigned = (at: number): boolean =>
        startsStatement(at) &&
        tokens.word(at + 1) === "=" &&
        listsLiterals(at + 2) &&
        endsStatement(tokens.end(at + 2) + 1);
      lists.set(name, uses.length > 0 && uses.every(isAssigned));
    }
    return lists.get(name) === true;
  }

  /** `NAME = "file"`, `for NAME in ["file", …]:` or `for NAME in FILES:`. */
  function bindsLiterals(at: number): boolean {
    if (startsStatement(at) && tokens.word(at + 1) === "=") return endsStatement(at + 3) && addRead(at + 2);
    if (tokens.word(at - 1) !== "for" || tokens.word(at + 1) !== "in") return false;
    if (tokens.isName(at + 2)) return isLoopedOver(at + 2) && holdsLiterals(tokens.word(at + 2));
    return listsLiterals(at + 2) && tokens.word(tokens.end(at + 2) + 1) === ":";
  }

  const variablesHold = tokens.list.every(({ text }, at) => {
    if (!isBare(at)) return true;
    const bound = paths.get(text);
    if (bound && !bound.has(at) && !(tokens.word(at + 1) === "." && looksAtPath(tokens.word(at + 2)))) return false;
    return !fileNames.has(text) || opened.has(at) || isPrinted(at, at) || bindsLiterals(at);
  });
  const isNumberOrImported = (name: string): boolean => /^(?:True|False)$/.test(name) || imports.names.has(name);
  return variablesHold && ![...fileNames].some(isNumberOrImported) ? reads : undefined;
}
