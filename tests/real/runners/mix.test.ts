// Holds the reader of Mix's aliases against Mix.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, type Layout } from "./support.ts";

const test = testWith("mix");

const project = (settings: string, rest = ""): string =>
  `defmodule A${settings.length}.MixProject do\n  use Mix.Project\n${rest}\n  def project do\n    [version: "0.1.0", ${settings}]\n  end\nend\n`;
const layout = (files: Record<string, string>): Layout => ({ command: "mix test", files });

test("mix: an alias that names another", () => {
  const aliases =
    '  defp aliases do\n    ["a.b": ["cmd touch a.ran"], test: ["a.b", "cmd touch b.ran", "test"]]\n  end';
  return expectForeseen(layout({ "mix.exs": project("app: :a, aliases: aliases()", aliases) }), ["a", "b"]);
});

test("mix: aliases in an attribute", () => {
  const text = project("app: :a, aliases: @aliases", '  @aliases [\n    test: "cmd touch a.ran"\n  ]');
  return expectForeseen(layout({ "mix.exs": text }), ["a"]);
});

test("mix: the alias of an umbrella's application", () => {
  const files = {
    "mix.exs": project('apps_path: "apps"'),
    "apps/b/mix.exs": project('app: :b, aliases: [test: ["cmd touch a.ran"]]'),
  };
  return expectForeseen(layout(files), ["apps/b/a"]);
});

test("mix: an alias that runs a function", () => {
  const text = project("app: :a, aliases: [test: &run/1]", '  defp run(_), do: File.touch!("a.ran")');
  return expectRefused(layout({ "mix.exs": text }), ["a"]);
});
