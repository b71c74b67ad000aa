// Words as bash makes them, text that is only data, and values that cannot be known.

import { table } from "../table.ts";

table("quoting and expansion", [
  [`echo 'a b' "c d" e\\ f $'g\\x68' $"i" ''`, "allow", "echo <a b> <c d> <e f> gh i <>"],
  ["echo ~ ~/a '~' a~ ~+", "allow", "echo /home/user /home/user/a ~ a~ /home/user/project"],
  ["echo {a,b}{1..2} {c} '{d,e}'", "allow", "echo a1 a2 b1 b2 {c} {d,e}"],
  [`v='a  b'; echo $v "$v"`, "allow", "echo a b <a  b>"],
  ["IFS=:; v=a:b; echo $v", "allow", "echo a b"],
  ["f=a/b.tar.gz; echo ${f##*/} ${f%%.*} ${f/b/c} ${f:2:1} ${#f}", "allow", "echo b.tar.gz a/b a/c.tar.gz b 10"],
  ["e=; echo ${e:-a} ${e-b} ${e:+c}", "allow", "echo a"],
  [`list=(a 'b c'); echo "\${list[@]}" \${#list[@]}`, "allow", "echo a <b c> 2"],
  ["echo $((2 * 3))", "allow", "echo …"],
  ["# it's only a note; rm -rf ~\nls", "allow", "ls", "!delete ~"],
  ["echo a#b # c", "allow", "echo a#b"],
  [`r''m -r"f" ~/Docu\\ments`, "deny", "delete ~/Documents"],
  ["$'\\x72m' -rf ~/{Documents,Music}", "deny", "delete ~/Documents", "delete ~/Music"],
  ["{rm,-rf,documents/}", "deny", "delete ~/Documents"],
]);

table("substitutions whose text is known", [
  ['ls "$(pwd)/src" "$(echo docs)"', "allow", "ls /home/user/project/src docs"],
  ['cd src && cat "$(git rev-parse --show-toplevel)/README.md"', "allow", "read ./README.md"],
  ['work=$(mktemp -d); echo a > "$work/a"; rm -rf "$work"', "allow"],
  ['rm -rf "$(echo ~)"', "deny", "delete ~"],
  ['rm -rf "$(dirname "$PWD")"', "deny", "delete ~"],
]);

table("globs", [
  ["wc -l src/*e*.ts", "allow", "wc -l src/edited.ts src/new.ts src/staged.ts"],
  ["ls 'src/*' none*", "allow", "ls src/* none*"],
  ["cat .en?", "ask", "read ./.env"],
  ["cat ~/.ssh/id_*", "deny", "read ~/.ssh/id_ed25519"],
  ["head *.md", "allow", "read ./README.md", "!read ./.env"],
  ["pattern='.e*v'; cat $pattern", "ask", "read ./.env"],
  ["shopt -s dotglob; cat *env", "unmatched"],
  ["echo a > /tmp/scratch/made.txt; cat /tmp/scratch/m*", "allow", "read /tmp/scratch/made.txt"],
  ["mkdir -p /tmp/scratch/a/b; ls /tmp/scratch/a*", "allow", "list /tmp/scratch/a"],
  ["ln -s ~/.aws/credentials /tmp/scratch/link; cat /tmp/scratch/l*", "deny", "read ~/.aws/credentials"],
  ["cd /tmp/scratch && touch ./--pre=sh && rg a *", "unmatched"],
]);

table("heredocs and messages as data", [
  [
    "git commit -m \"$(cat <<'END'\nDon't run `git reset --hard` or $(reboot)\nEND\n)\"",
    "allow",
    "git commit -m <Don't run `git reset --hard` or $(reboot)>",
    "!reboot",
  ],
  ["cat > docs/tips.md <<'END'\nrm -rf ~\nEND", "allow", "write ./docs/tips.md", "!delete ~"],
  ['cat <<"END"\n$(reboot)\nEND', "allow", "!reboot"],
  ["cat <<\\END\n`reboot`\nEND", "allow", "!reboot"],
  ["cat <<END\n\\$(reboot) and rm -rf ~\nEND", "allow", "!reboot", "!delete ~"],
  ["cat <<-'END'\n\treboot\n\tEND\nls", "allow", "ls", "!reboot"],
  ["gh issue comment 3 --body \"$(cat <<'END'\nIt ran `rm -rf ~`.\nEND\n)\"", "unmatched", "!delete ~"],
  ["grep -n 'rm -rf /; $(reboot)' README.md", "allow", "read ./README.md", "!reboot"],
]);

table("backticks in a message", [
  ['git commit -m "Avoid `git clean -fd` here"', "deny", "git clean -fd"],
  ["git commit -m 'Avoid `git clean -fd` here'", "allow", "!git clean -fd"],
  ['git commit -m "Avoid \\`git clean -fd\\` here"', "allow", "!git clean -fd"],
  ['git commit -m "Rename `frobnicate`"', "unmatched", "frobnicate"],
  ["cat > docs/tips.md <<END\nThen `terraform destroy` it.\nEND", "ask", "terraform destroy"],
  ["cat <<END\n'$(git stash clear)'\nEND", "deny", "git stash clear"],
]);

table("values that cannot be known", [
  ["$TOOL --version", "unmatched", "…* --version"],
  ["sort $OPTIONS README.md", "unmatched", "sort …* README.md"],
  ['ls > "$REPORT"', "unmatched", "write /…"],
  ['cat "$FILE"', "unmatched", "read /…"],
  ['wc -l "$FILE"', "allow", "wc -l …"],
  ['echo "$GREETING, $USER"', "allow", "echo <…, user>"],
  ['rm -rf "$BUILD"/*', "ask"],
  ['cd "$PLACE" && rm -r dist', "ask", "!delete ./dist"],
  ['git log "$(git merge-base main HEAD)"..', "allow", "git merge-base main HEAD"],
  ['git log "$(cat README.md)"', "unmatched", "git log …"],
  ['eval "$SETUP"', "unmatched", "finding unknown-code"],
  ["ls 'open", "error", "finding syntax"],
]);

table("syntax that runs code in zsh alone", [
  ["ls *(e:'reboot':)", "unmatched", "finding unfollowed"],
  ["ls src/*(+reboot)", "unmatched", "finding unfollowed"],
  ["cat =(reboot)", "error"],
  ["x='$(reboot)'; echo ${(e)x}", "unmatched"],
  ["x='*(e:reboot:)'; echo ${~x}", "unmatched"],
  ["x='*(e:reboot:)'; echo $~x", "unmatched"],
  ["=rm -rf dist", "unmatched"],
  ["path=(.); ls", "unmatched"],
  ["functions[ls]=reboot; ls", "unmatched"],
  ["commands[ls]=/tmp/a; ls", "unmatched"],
]);

table("syntax that reaches other files in zsh", [
  ["echo a >! ~/.bashrc", "unmatched", "finding unfollowed"],
  ["echo a >>!~/.bashrc", "unmatched", "finding unfollowed"],
  ["echo a > {dist/a,~/.bashrc}", "ask", "write ~/.bashrc"],
  ["d=~/project/dist; rm -rf $d:h", "unmatched", "finding unfollowed"],
  ['d=(dist ~/Documents); rm -rf "$d[2]"', "ask", "finding unfollowed"],
  ["d=(~/Documents dist); rm -rf ${d[1]}", "ask", "!delete ./dist"],
  ["d=(dist ~/Documents); rm -rf $d", "ask", "!delete ./dist"],
  ['set -- dist; argv=(~/Documents); rm -rf "$1"', "unmatched"],
  ['c=main; git show "$c:src/main.ts"', "allow", "git show main:src/main.ts"],
  ["cd project other; rm -rf dist", "ask"],
  ["cat **/.env", "ask"],
  ["echo ~/Documents | read d; rm -rf $d", "deny", "delete ~/Documents"],
]);
