// The variables and implicit rules that GNU make starts with, as `make -p -f /dev/null` lists them.

import { ANY, NAME, NUMBER } from "../../../base/text/holes.ts";

export const DEFAULT_VARIABLES: Readonly<Record<string, string>> = {
  MAKE: "make",
  MAKE_COMMAND: "make",
  SHELL: "/bin/sh",
  ".SHELLFLAGS": "-c",
  RM: "rm -f",
  AR: "ar",
  ARFLAGS: "rv",
  AS: "as",
  LD: "ld",
  CC: "cc",
  CXX: "g++",
  CPP: "$(CC) -E",
  FC: "f77",
  LEX: "lex",
  YACC: "yacc",
  LINT: "lint",
  MAKEINFO: "makeinfo",
  TEX: "tex",
  OUTPUT_OPTION: "-o $@",
  "COMPILE.c": "$(CC) $(CFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c",
  "COMPILE.cc": "$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c",
  "COMPILE.cpp": "$(COMPILE.cc)",
  "LINK.o": "$(CC) $(LDFLAGS) $(TARGET_ARCH)",
  "LINK.c": "$(CC) $(CFLAGS) $(CPPFLAGS) $(LDFLAGS) $(TARGET_ARCH)",
  "LINK.cc": "$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(LDFLAGS) $(TARGET_ARCH)",
  "LINK.cpp": "$(LINK.cc)",
  // These depend on which make runs, and how it was started.
  MAKE_VERSION: NAME,
  MAKE_HOST: NAME,
  MAKELEVEL: NUMBER,
  MAKEFLAGS: ANY,
  MFLAGS: ANY,
  MAKE_TERMOUT: ANY,
  MAKE_TERMERR: ANY,
  ".FEATURES": ANY,
  ".VARIABLES": ANY,
  ".INCLUDE_DIRS": ANY,
};

export const DEFAULT_SUFFIXES =
  ".out .a .ln .o .c .cc .C .cpp .p .f .F .m .r .y .l .ym .yl .s .S .mod .sym .def .h .info .dvi .tex .texinfo .texi .txinfo .w .ch .web .sh .elc .el";

/** A target, its source, and the recipe. One without a recipe is not followed. */
export type BuiltInRule = readonly [target: string, source: string, recipe?: string];

const unfollowed = (target: string, suffixes: string): BuiltInRule[] =>
  suffixes.split(" ").map((suffix) => [target, `%.${suffix}`]);

export const builtInRules = (): BuiltInRule[] => [
  ...["o", "c", "cc", "cpp"].map(
    (kind): BuiltInRule => ["%", `%.${kind}`, `$(LINK.${kind}) $^ $(LOADLIBES) $(LDLIBS) -o $@`],
  ),
  ...["c", "cc", "cpp"].map((kind): BuiltInRule => ["%.o", `%.${kind}`, `$(COMPILE.${kind}) $(OUTPUT_OPTION) $<`]),
  ["%", "%.sh", "cat $< >$@\nchmod a+x $@"],
  ...unfollowed("%", "C p f F m r s S mod"),
  ...unfollowed("%.o", "C p f F m r s S mod"),
  ...unfollowed("%.c", "y l w"),
  ...unfollowed("%.s", "S"),
  ...unfollowed("%.f", "F r"),
  ...unfollowed("%.dvi", "tex texinfo texi txinfo"),
  ...unfollowed("%.info", "texinfo texi txinfo"),
  ...unfollowed("%.tex", "w web"),
  ["%.out", "%"],
  ["%", "%,v"],
  ["%", "s.%"],
];
