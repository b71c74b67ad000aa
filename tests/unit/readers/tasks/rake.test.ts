import { table } from "./table.ts";

const task = (body: string): string => `task :test do\n  ${body}\nend`;

table("rake", [
  ["Rake::TestTask.new(:test) do |t|\n  t.libs << 'test'\nend", "test", []],
  [task('sh "a b" # sh "c"'), "test", ["a b"]],
  [task('system("a", "b c") or abort'), "test", ["'a' 'b c'"]],
  [task('ok ? sh("a") : sh("b")'), "test", ["a", "b"]],
  [task("puts `a`, %x(b)"), "test", ["a", "b"]],
  [task('FileUtils.rm_rf "tmp", verbose: false'), "test", ["rm -rf -- 'tmp'"]],
  [task('File.open("a", "w") { |f| f << 1 }; File.open("b").read'), "test", [`echo "$text" > 'a'`]],
  [task('puts "run `a` with sh", :system, ruby: 1'), "test", []],
  [`${task("a")}\ntask :other do\n  sh command\nend\ndef unused\n  system b\nend`, "test", []],
  ['task test: %i[db:reset environment README.md]\ntask(:a) { sh "a" }', "test", ["rake db:reset"]],
  ['Minitest::TestTask.create(:"test:a")\ntask test: "test:a"', "test", []],
  ["task test: NAMES\ntask(:a) { puts 1 }", "test", []],
  ['task test: NAMES\ntask(:a) { sh "a" }', "test", "partial"],
  [task("sh command"), "test", "partial"],
  [task('sh "a #{b}"'), "test", "partial"],
  [task('sh "a " + b'), "test", "partial"],
  [task('sh "a", chdir: "/"'), "test", "partial"],
  [task("sh <<~SH\n    a\n  SH"), "test", "partial"],
  [task('Dir.chdir("..") { sh "a" }'), "test", "partial"],
  [task("rm_rf Dir.home"), "test", "partial"],
  [task('Open3.capture2("a")'), "test", "partial"],
  [task('puts "#{`a`}"'), "test", "partial"],
  [task("User.delete_all"), "test", "partial"],
]);

const project = (aliases: string): string =>
  `defmodule A do\n  def project do\n    [app: :a, aliases: aliases(), preferred_cli_env: [test: :test]]\n  end\n\n  defp aliases do\n    ${aliases}\n  end\nend\n`;

table("mix", [
  ["def project, do: [app: :a]", "test", "absent"],
  [project('[setup: ["deps.get"]]'), "test", "absent"],
  [project('[\n      # test: ["a"]\n\n      test: ["b --c", "test"]\n    ]'), "test", ["mix b --c"]],
  [project('[test: "test --cover"]'), "test x", ["mix test --cover"]],
  [project('[test: ["cmd a"]]'), "test x", ["a x"]],
  [project('["a.b": ["c", "a.b"], test: ["a.b"]]'), "test", ["mix c", "mix a.b"]],
  [project('[{:test, ["a"]}]'), "test", ["mix a"]],
  [project('[compile: ["ecto.migrate", "compile"]]'), "compile", ["mix ecto.migrate"]],
  [project("[test: [&prepare/1]]"), "test", "partial"],
  [project('[test: ["a #{b}"]]'), "test", "partial"],
  [project("Shared.aliases()"), "test", "partial"],
]);

const devbox = (config: object): string => JSON.stringify(config);
const ROOT = "DEVBOX_PROJECT_ROOT=/home/user/project";

table("devbox", [
  [devbox({ shell: { init_hook: "a", scripts: { test: ["b", "c"] } } }), "test x", [`${ROOT}\na\nset -- x\nb\nc`]],
  [
    devbox({ env: { PATH: "$PWD/bin:$PATH" } }),
    "ls x",
    [`export PATH=/home/user/project/bin:/usr/bin:/bin\n${ROOT}\nls x`],
  ],
  [devbox({ include: ["github:a/b"] }), "test", "partial"],
  [devbox({ env_from: "jetify-cloud" }), "test", "partial"],
  ["{", "test", "unparsed"],
]);
