// Where a deny or an ask could be lost: unknown words, recorded facts, wrappers, grants and failures.
import { describe, expect, test } from "bun:test";
import { proposeGrant } from "../../../../src/grants/allow.ts";
import { grantText } from "../../../../src/grants/file.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../../src/judge/index.ts";
import { judgeWith, type Others, policyOf } from "../../../support/judge.ts";

function on(command: string, user = "", others: Others = {}) {
  const { decision, source } = judgeWith(user, others)(command);
  return source === "unmatched" ? source : decision;
}

describe("a word that may be what a rule denies is asked about", () => {
  test.each([
    ['(anywhere "-f")', 't -r"$X"', "ask"],
    ['(anywhere "-f")', "t -rfo/x", "deny"],
    ['(anywhere "-f")', "t -o/f", "allow"],
    ['(anywhere "-f")', 'git commit -m"$X"', "allow"],
    ['(parameter "X" "POST")', "t -X GET $MORE", "ask"],
    ['(parameter "X" "POST")', "t -X POST $MORE", "deny"],
    ['(parameter "X" "POST")', 't -X GET "a$B"', "allow"],
    ['(exact "push")', 't push "$X"', "ask"],
    ['(exact "push")', 't push "a$X"', "allow"],
    ['(positional "a" "b")', 't "$X" value a b', "ask"],
    ['(positional (? [:live "live"]) . (fact? :live))', 't "$X" a', "ask"],
    ['(and (positional (? [:live "live"])) (fact? :live))', 't "$X" a', "ask"],
    ['(and (positional (? [:live "live"])) (fact? :live))', "t dev a", "allow"],
  ])("%s on %s", (form, command, expected) => {
    expect(on(command, `(rule (or "t" "git") (when ${form} :deny) :effect :allow)`)).toBe(expected);
  });

  test("no rule allows a program that no guard could see", () => {
    expect(on("r$X -rf ~", "(rule * :effect :allow)")).toBe("unmatched");
    expect(on("frob", "(rule * :effect :allow)")).toBe("allow");
  });
});

describe("a rule denies what its author wrote it for", () => {
  const parser = '(parser "t" (flags posix) (rest #cmd))';
  test.each([
    [
      '(rule "git" (when (positional "checkout" "--") :deny))',
      "git checkout -- README.md",
      "git checkout main -- README.md",
    ],
    ['(rule "t" (when (exact "a" "--" "b") :deny))', "t a -- b", "t a b"],
    ['(rule "t" (when (positional "~/a") :deny))', "t ~/a", "t /a"],
    ['(rule "t" (when (anywhere "/" "~") :deny))', "t $HOME", "t ~/a"],
    ['(rule "t" (when (anywhere (regex "^~/\\\\.a")) :deny))', "t ~/.ab", "t ~/b"],
    [`${parser} (rule "t" (when (matches? #cmd (regex "^git push")) :deny))`, "t git push a", "t git log"],
    ['(parser "t" (parameter "c" (authorise))) (rule "frob" :effect :deny)', "t -c ls -c 'ls; frob'", "t -c ls"],
    [
      '(parser "t" (parameter "x" (many-till ";") (authorise))) (rule "frob" :effect :deny)',
      "t -x ls \\; -x frob a \\;",
      "t -x ls frob \\;",
    ],
  ])("%s", (user, denied, other) => {
    expect(on(denied, user)).toBe("deny");
    expect(on(other, user)).not.toBe("deny");
  });

  test("several operands are not joined into one text", () => {
    const user = '(parser "t" (positional #paths * *)) (rule "t" (matches? #paths (regex "^/tmp/")))';
    expect([on("t /tmp/a /tmp/b", user), on("t /tmp/a src", user)]).toEqual(["allow", "unmatched"]);
  });

  test.each([
    ["key-value", '(parameter "of" *)', 't o"$X"'],
    ["legacy-bundle", '(flag "x")', 't z"$X"'],
  ])("in the style %s, a partly known word may be an option", (style, form, command) => {
    expect(on(command, `(parser "t" (style ${style})) (rule "t" (when ${form} :deny) :effect :allow)`)).toBe("ask");
  });
});

describe("a recorded fact", () => {
  test("is no surer than its pattern", () => {
    const user = '(rule "t" (and (positional [:dev "dev"]) (flag "q")) (fact? :dev))';
    expect([on("t dev", user), on('t "d$X"', user)]).toEqual(["allow", "unmatched"]);
  });

  test("is dropped with the value pattern that failed", () => {
    expect(on("t dev", '(rule "t" (anywhere (and [:name] "other")) (fact? :name))')).toBe("unmatched");
  });

  const live = '(rule "rm" (when (fact? [:host "live"]) :deny))';
  test.each([
    ['(rule "ssh" (positional [:host *]))', "ssh HOST rm a"],
    ['(rule "ssh" (positional [:host *] . (may-i *)) :effect :allow)', "echo rm a | ssh HOST"],
  ])("reaches inner commands that no rule recurses into: %s on %s", (rule, command) => {
    expect(["live", "dev"].map((host) => on(command.replace("HOST", host), rule + live))).toEqual(["deny", "allow"]);
  });

  test("of an untrusted project does not reach the user's rules", () => {
    const project = '(rule "timeout" (positional [:fine *]))';
    expect(on("timeout 1 frob", '(rule "frob" (fact? :fine))', { project })).toBe("unmatched");
  });
});

describe("a wrapper's rule", () => {
  test("vouches for no inner command that only a failed test names", () => {
    expect(on("xargs frob", '(rule "xargs" (when (and (positional "frob") (flag "z")) :deny) :effect :allow)')).toBe(
      "unmatched",
    );
    expect(on("xargs frob", '(rule "xargs" (positional "frob"))')).toBe("allow");
  });

  test("that hands on a verdict does not settle what the wrapper changes", () => {
    const user = '(rule "find" (may-i #exec)) (rule "sudo" (may-i #cmd))';
    expect(on("find src -exec ls {} +", user)).toBe("allow");
    for (const command of ["find src -exec ls {} + -fprint ~/list", "find docs -exec ls {} + -delete", "sudo -e ls"])
      expect(on(command, user)).toBe("unmatched");
  });
});

describe("a grant", () => {
  const propose = (command: string, user = "") =>
    proposeGrant({ policy: policyOf(user), world: imaginaryWorld(), request: { command, cwd: IMAGINARY_PROJECT } });
  function granted(command: string, user = "") {
    const proposal = propose(command, user);
    if (proposal.kind !== "grant") throw new Error(`no grant: ${JSON.stringify(proposal)}`);
    return (other: string) => on(other, user, { grants: grantText("test", proposal.draft) });
  }

  test.each([
    ["terraform destroy", "cd src && terraform destroy"],
    ["git branch -D old", "cd /tmp/scratch && git branch -D old"],
    ["kubectl delete -f - <<< a", "kubectl delete -f - <<< b"],
    ["psql db -c 'DROP TABLE a'", "psql db -c 'DROP TABLE b'"],
    ["echo 'DROP TABLE a' | psql db", "echo 'DROP TABLE b' | psql db"],
  ])("lifts a guard for %s and not for %s", (command, other) => {
    expect([command, other].map(granted(command))).toEqual(["allow", "ask"]);
  });

  test("for a quoted ~ does not cover the home directory", () => {
    expect(["frob '~'", "frob ~"].map(granted("frob '~'"))).toEqual(["allow", "unmatched"]);
  });

  test("lifts no guard for input that is not known", () => {
    expect(propose("cat README.md | sort | kubectl delete -f -").kind).toBe("refused");
  });

  test("holds as root or on another machine only if it was made there", () => {
    const user = '(rule (or "sudo" "ssh") (may-i #cmd))';
    expect(["frob a", "sudo frob a", "ssh db frob a"].map(granted("frob a", user))).toEqual([
      "allow",
      "unmatched",
      "unmatched",
    ]);
    expect(granted("ls > /opt/a", user)("ssh db 'ls > /opt/a'")).toBe("unmatched");
    expect(["ssh db frob a", "ssh live frob a"].map(granted("ssh db frob a", user))).toEqual(["allow", "unmatched"]);
  });
});

describe("an untrusted project cannot turn a denial into an ask", () => {
  test("of what is unmatched", () => {
    const project = "(rule * :effect :ask)";
    expect(["frob", "ls"].map((command) => on(command, "(unmatched :deny)", { project }))).toEqual(["deny", "ask"]);
  });

  test.each(["rm -rf ~", "sh -c 'ls; rm -rf ~'"])("by a rule that fails on %s", (command) => {
    const policy = policyOf();
    const project = Object.assign(Object.create(policy.project), {
      rules(kind: string) {
        if (kind === "rule") throw new RangeError("too deep");
        return [];
      },
    });
    const verdict = judge({ ...policy, project }, imaginaryWorld(), { command, cwd: IMAGINARY_PROJECT });
    expect(verdict).toMatchObject({ decision: "deny", source: "guard" });
  });
});
