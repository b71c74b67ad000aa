// Finds the test that kept a call from its approval, and puts it into words.

import { NO, YES } from "../../base/truth.ts";
import type { Form } from "../../policy/model.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { Option } from "../arguments/options.ts";
import { isIn, match } from "../match/patterns.ts";
import { freshMatchState, type MatchState } from "../model/context.ts";
import { evaluateForm, truthOf } from "../rules/forms.ts";
import { isNamed } from "../rules/predicates.ts";
import { wordsOf } from "../rules/sources.ts";
import { optionText, wordText } from "./words.ts";

interface Fault {
  readonly text: string;
  /** What is at fault: an option, an operand, the working directory, or something that the call lacks. */
  readonly kind: "option" | "operand" | "folder" | "lack";
}

const likeliest = (faults: readonly (Fault | undefined)[]): Fault | undefined =>
  faults.find((fault) => fault && fault.kind !== "lack") ?? faults.find(Boolean);

/** The fault that best explains why none of the approvals holds. `command` is the program with its subcommands. */
export function faultIn(approvals: readonly Form[], command: string, outer: MatchState): Fault | undefined {
  const state = freshMatchState(outer);
  const { options = [], words = [] } = state.reading ?? {};
  const lacks = (what: string): Fault => ({ text: `${command} is known to be safe only ${what}`, kind: "lack" });
  const blame = (text: string, kind: Fault["kind"] = "option"): Fault => ({ text, kind });
  const blameOption = (option: Option | undefined): Fault | undefined =>
    option && blame(`the option ${optionText(state, option.at)} of ${command} is not known to be safe`);

  function blameWord(word: Word | undefined): Fault | undefined {
    if (!word) return undefined;
    const option = options.find(({ values }) => values.includes(word));
    const subject = option
      ? `the value ${wordText(word)} of the option ${optionText(state, option.at)}`
      : `the argument ${wordText(word)}`;
    const isOutside = /^(\/|\.\.(\/|$))/.test(word.text) && isIn("project", word.text, state) === NO;
    if (isOutside) return blame(`${subject} points ${command} outside the project`);
    return blame(`${subject} is not known to be safe for ${command}`, option ? "option" : "operand");
  }

  /** Why the form does not surely come out as `wanted`. Undefined if it does, or if there are no words for it. */
  function explain(form: Form, wanted: boolean): Fault | undefined {
    const goal = wanted ? YES : NO;
    if (truthOf(evaluateForm(form, state)) === goal) return undefined;
    switch (form.t) {
      case "and":
      case "or": {
        const faults = form.items.map((item) => explain(item, wanted));
        // Where all must hold, the first that fails says whether the approval was meant for such a call at all.
        return (form.t === "and") === wanted ? faults.find(Boolean) : likeliest(faults);
      }
      case "not":
        return explain(form.item, !wanted);
      case "surely":
        return explain(form.item, wanted);
      case "cond": {
        const taken = form.branches.find(([test]) => truthOf(evaluateForm(test, state)) !== NO)?.[1] ?? form.otherwise;
        return taken && explain(taken, wanted);
      }
      case "flag":
      case "parameter": {
        const given = options.find((option) => isNamed(option, form.names));
        if (given) return (form.t === "parameter" ? blameWord(given.values[0]) : undefined) ?? blameOption(given);
        const spelt = form.names.slice(0, 3).map((name) => (name.length > 1 ? `--${name}` : `-${name}`));
        return wanted ? lacks(`with ${spelt.join(" or ")}`) : undefined;
      }
      case "only-flags":
        return blameOption(
          options.find(({ names }) => names[0] !== "--" && !names.some((n) => form.names.includes(n))),
        );
      case "bound":
        return wanted ? lacks("when it is told what to work on") : blameWord(wordsOf(form.from, state)[0]);
      case "every":
      case "some":
      case "matches":
        return blameWord(wordsOf(form.from, state).find(({ text }) => match(form.pattern, text, state) !== goal));
      case "anywhere":
        return wanted ? undefined : blameWord(words.find(({ text }) => match(form.pattern, text, state) !== NO));
      case "positional":
      case "words":
        return blameWord(state.reading?.operands[state.reading.path.length]);
      case "here":
        return blame(`${command} is not known to be safe in this folder`, "folder");
      default:
        return undefined;
    }
  }

  return likeliest(approvals.map((form) => explain(form, true)));
}
