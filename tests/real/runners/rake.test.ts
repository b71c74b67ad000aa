// Holds the reader of Rakefiles against Rake.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused } from "./support.ts";

const test = testWith("rake");

/** A name, the Rakefile, the markers that `rake test` leaves, and the other files. */
type Row = [name: string, rakefile: string, ran: string, files?: Record<string, string>];

const A = 'task :test do\n  sh "touch a.ran"\nend\n';

const FORESEEN: Row[] = [
  [
    "each way to run a command",
    'task :test do\n  sh "touch a.ran"\n  system("touch", "b.ran")\n  `touch c.ran`\n  %x[touch d.ran]\nend\n',
    "a b c d",
  ],
  [
    "files that it writes",
    'task :test do\n  File.write("a.ran", "")\n  File.open("b.ran", "w") { |f| f << 1 }\n  cp "Rakefile", "c.ran"\nend\n',
    "a b c",
  ],
  ["code that runs at load", 'system "touch a.ran"\ntask :test\ntask(:other) { sh "gem push a.gem" }\n', "a"],
  [
    "prerequisites in namespaces",
    'namespace :n do\n  task(:b) { sh "touch b.ran" }\n  task a: [\n    :b,\n    :c\n  ]\nend\ntask(:c) { sh "touch c.ran" }\ntask :test, [:x] => "n:a"\n',
    "b c",
  ],
  [
    "a file task and a rule",
    'file "a.o" do\n  sh "touch a.ran"\nend\nrule ".x" do\n  sh "touch b.ran"\nend\ntask test: %w[a.o]\n',
    "a",
  ],
  [
    "a library task's prerequisite",
    'require "rake/testtask"\ntask(:a) { sh "touch a.ran" }\nRake::TestTask.new(test: :a)\n',
    "a",
  ],
  [
    "invoke and enhance",
    `${A}task(:b) { sh "touch b.ran" }\ntask(:c) { sh "touch c.ran" }\nRake::Task[:test].enhance([:b]) do\n  Rake::Task["c"].invoke\nend\n`,
    "a b c",
  ],
  ["methods", 'def inner\n  sh "touch a.ran"\nend\ndef outer() = inner\ntask(:test) { outer }\n', "a"],
  ["computed names", '%w[test].each do |name|\n  task name do\n    sh "touch a.ran"\n  end\nend\n', "a"],
  ["rakelib", "", "a", { "rakelib/a.rake": A }],
  ["an import by glob", 'Dir.glob("build/*.rake").each { |file| import file }\n', "a", { "build/a.rake": A }],
  ["a required file of tasks", 'require_relative "support/tasks"\n', "a", { "support/tasks.rb": A }],
];

const REFUSED: Row[] = [
  ["a computed command", 'task :test do\n  name = "a"\n  sh "touch #{name}.ran"\nend\n', "a"],
  ["a here document", "task :test do\n  sh <<~SH\n    touch a.ran\n  SH\nend\n", "a"],
  ["another folder", 'task :test do\n  Dir.chdir("d") { sh "touch a.ran" }\nend\n', "d/a", { "d/f": "" }],
  ["computed prerequisites", 'task(:a) { sh "touch a.ran" }\nNAMES = [:a]\ntask test: NAMES\n', "a"],
  ["a pipe", 'task(:test) { IO.popen("touch a.ran").read }\n', "a"],
];

for (const [rows, check] of [
  [FORESEEN, expectForeseen],
  [REFUSED, expectRefused],
] as const) {
  for (const [name, Rakefile, ran, files] of rows)
    test(`rake: ${name}`, () => check({ command: "rake test", files: { Rakefile, ...files } }, ran.split(" ")));
}
