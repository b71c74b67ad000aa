// The Ruby and Perl readers.

import { ANY } from "../../../src/base/text/holes.ts";
import { file, table, tree } from "./table.ts";

table("ruby", {
  effects: [
    ["puts 'FileUtils.rm_rf(1)' # system('x')", {}],
    ["require 'fileutils'; FileUtils.rm_rf('/srv')", tree("/srv")],
    ['FileUtils.rm_r "#{Dir.home}/a", force: true', tree("~/a")],
    ["FileUtils.rm_rf(File.expand_path('~/a'))", tree("~/a")],
    ["Pathname.new('a').rmtree", tree("a")],
    ["File.delete('a')", file("a")],
    ["system 'git', 'reset', '--hard'", { runs: ["git reset --hard"] }],
    ["puts `rm -rf a`, %x(ls)", { runs: ["rm -rf a", "ls"] }],
    ["File.write('a', File.read('b'))", { reads: ["b"], writes: ["a"] }],
    ["eval(Net::HTTP.get(u))", { runsDownloaded: true }],
  ],
});

table("perl", {
  harmless: [
    "s/old/new/g",
    "s|(a+)$|${1}b\\n|; s#x#$&#i if /y/",
    "print if /start/ .. /end/",
    'next unless $. > 3; print "$1\\n" if /id=(\\d+)/',
    "s/a/\\$HOME \\@b/",
  ],
  refused: [
    "s/a/b/e",
    "s/a/@{[ 1 ]}/",
    "s/a/${\\ 1}/",
    "s/a/$ENV{KEY}/",
    "s/(a)/$1[f()]/",
    "s/(a)/$1->[f()]/",
    "s/a/\\c\\$x/",
    "s/(?{ 1 })//",
    "print if /(??{ 1 })/",
    "print if /$x/",
    "print if /a/ and f()",
    "print %ENV",
    `s/a/${ANY}/`,
  ],
  effects: [
    ["print 'unlink 1'; s/unlink/system/e", {}],
    ["unlink 'a' or die", file("a")],
    ["unlink glob('*.log')", file("*.log")],
    ['use File::Path; rmtree("$ENV{HOME}/a")', tree("~/a")],
    ["my $d = '/srv' . '/a'; File::Path::remove_tree($d, {safe => 1})", tree("/srv/a")],
    ["system qw(git clean -fd)", { runs: ["git clean -fd"] }],
    ["print qx{rm -rf a}", { runs: ["rm -rf a"] }],
    ["open(my $f, '>', 'a'); open(G, 'ls |')", { writes: ["a"], runs: ["ls"] }],
    ["use LWP::Simple; eval get($u)", { runsDownloaded: true }],
  ],
});
