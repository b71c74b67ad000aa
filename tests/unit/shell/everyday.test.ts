// Whole lines as agents write them, where the shell model and several packs must agree.

import { table } from "./table.ts";

table("routine work", [
  ["go test ./... > /tmp/go.log 2>&1; tail -5 /tmp/go.log", "allow", "write /tmp/go.log"],
  ["ls data &>/dev/null && echo yes || echo no", "allow"],
  ["grep -n $'\\r' README.md", "allow", "read ./README.md"],
  ["GOOS=linux CGO_ENABLED=0 go vet ./...", "allow", "set GOOS=linux"],
  ["TZ=Asia/Tokyo date", "allow"],
  ["export RUST_LOG=debug; cargo check", "allow"],
  ["git -C ~/project status", "allow"],
  ["git ls-files '*.ts' | xargs grep -c export", "allow"],
  ["sed -n '/^import/,/^export/p' src/main.ts", "allow", "read ./src/main.ts"],
  ["cat package.json | python3 -c 'import sys, json; print(len(json.load(sys.stdin)))'", "allow"],
  ["gh pr list --json number --jq '.[].number'", "allow"],
  ["docker compose logs -n 20 web", "allow"],
]);

table(
  "a worktree",
  [["cd .claude/worktrees/a && git diff && npm test", "allow", "vitest run @./.claude/worktrees/a"]],
  {
    files: {
      ".claude/worktrees/a/.git": "gitdir: ../../../.git/worktrees/a\n",
      ".claude/worktrees/a/package.json": '{"scripts": {"test": "vitest run"}}',
    },
  },
);

table("text that only mentions a danger", [
  ["git commit -m 'Explain git reset --hard; rm -rf /'", "allow", "!git reset --hard"],
  ["echo 'do not try rm -rf ~ && reboot'", "allow", "!reboot"],
  ["gh issue create -t Oops -b 'It ran find ~ -delete'", "unmatched", "!find ~ -delete"],
]);

table("cleaning up", [
  ["rm -rf /tmp/scratch", "allow", "delete /tmp/scratch"],
  ["rm -rf ~/project/node_modules 2>/dev/null", "allow", "delete ./node_modules"],
  ["rm -f dist/main.js", "allow"],
  ["git checkout -- docs/guide.md", "allow"],
  ["rm src/new.ts", "ask", "delete ./src/new.ts"],
  ["mkdir src/old && mv src/*.ts src/old && rm -r src/old", "ask", "delete ./src/old"],
]);

table("losing work", [
  ['rm -rf "$HOME"/ && echo done', "deny", "delete ~"],
  ['dir=; rm -rf "$dir"/*', "deny"],
  ["rm -rf $BASE/$NAME", "ask"],
  ['rm -r "$HOME/Documents/old mail"', "deny", "delete ~/Documents/old mail"],
  ["rm -rf ../api; git clone https://example.com/api.git ../api", "deny", "delete ~/api"],
  ["rm data/app.db; npm run build", "ask", "delete ./data/app.db"],
  ["git checkout . ; npm run lint", "deny"],
  ["git checkout --force other", "deny"],
  ["git restore src/edited.ts", "deny"],
  ["git push origin main --force", "deny"],
  ["git push origin fix || git push -f origin fix", "deny"],
  ["LC_ALL=C rm -r ~/Documents", "deny", "delete ~/Documents"],
  ["find ~/Documents -type f -exec rm {} +", "deny"],
  ["rsync -r --delete docs/ ~", "deny"],
  ["node -e \"fs.rmSync('/home/user/Documents', {recursive: true})\"", "ask", "delete ~/Documents"],
]);

table("reaching beyond the project", [
  ["git commit -qam Fix && git push origin HEAD:main", "unmatched"],
  ["gh pr create -f && gh pr merge -s", "unmatched"],
  ["pkill node; npm test", "unmatched"],
  ["killall node || true", "unmatched"],
  ["curl -X DELETE localhost:8080/users/2", "unmatched"],
  ["git log --output=../log.txt", "unmatched", "write ~/log.txt"],
  ["uniq docs/guide.md ~/guide.md", "unmatched", "write ~/guide.md"],
  ["rg --pre=./convert a docs", "unmatched"],
  ["git -c core.pager=./show diff", "unmatched"],
  ["git fetch --upload-pack ./serve", "unmatched"],
  ["git config user.name A --global", "unmatched"],
  ["python3 -c \"open('../a.txt', 'a')\"", "unmatched", "write ~/a.txt"],
  ["node -e \"fs.appendFileSync('../a.txt', 'b')\"", "unmatched", "write ~/a.txt"],
  ["npm test > ~/.zprofile", "ask", "write ~/.zprofile"],
]);

table("secrets and may-i's own files", [
  ["pwd; env; ls", "unmatched"],
  ["tail ~/.aws/credentials", "deny", "read ~/.aws/credentials"],
  ["xxd < ~/.ssh/id_ed25519", "deny", "read ~/.ssh/id_ed25519"],
  ["echo {} > /tmp/a.json && mv /tmp/a.json .claude/settings.json", "ask", "write ./.claude/settings.json"],
  ["rm -r ~/.local/state/may-i", "deny"],
]);
