// What is hidden, what is left alone, and what counts as a real credential.
import { describe, expect, test } from "bun:test";
import { findCredential, redact } from "../../../../src/base/secrets/redact.ts";

// Tokens are put together here, so that no scanner finds one in the repository.
const noise = (length: number, alphabet = "qW3eR7tYu1IoP9aSdF5gHjK2lZxC8vBnM4"): string =>
  Array.from({ length }, (_, i) => alphabet[(i * 7 + (i >> 3)) % alphabet.length]).join("");
const pem = (body: string): string =>
  ["-----BEGIN RSA PRIVATE", ` KEY-----\n${body}\n-----END RSA PRIVATE`, " KEY-----"].join("");

const CREDENTIALS: [kind: string, token: string][] = [
  ["GitHub token", `gh${"p_"}${noise(36)}`],
  ["GitHub token", `github${"_pat_"}${noise(82)}`],
  ["GitLab token", `gl${"pat-"}${noise(20)}`],
  ["AWS access key", `AK${"IA"}${noise(16, "QW3ER7TYUIOPASDF5GHJ")}`],
  ["Anthropic key", `sk-${"ant-api03-"}${noise(90)}`],
  ["OpenAI key", `sk-${"proj-"}${noise(60)}`],
  ["Stripe key", `sk_${"live_"}${noise(24)}`],
  ["Slack token", `xo${"xb-"}28${noise(40)}`],
  ["Google credential", `AI${"za"}${noise(35)}`],
  ["npm token", `np${"m_"}${noise(36)}`],
  ["private key", pem(`${noise(64)}\n${noise(64)}`)],
];

describe("credentials", () => {
  test.each(CREDENTIALS)("a %s is found and hidden", (kind, token) => {
    expect(findCredential(`echo "${token}" > x`)).toBe(kind);
    expect(redact(`echo "${token}" > x`)).toBe('echo "[redacted]" > x');
    expect(redact(`printf 'a\\n${token}'`)).toBe("printf 'a\\n[redacted]'");
  });

  test.each([
    `AK${"IA"}IOSFODNN7EXAMPLE`,
    `gh${"p_"}${"x".repeat(36)}`,
    `sk-${"ant-"}your-key-goes-here-and-is-long-enough`,
    `sk_${"test_"}${noise(24)}`,
    pem("..."),
    pem("A".repeat(64)),
    "grep -r 'BEGIN RSA PRIVATE KEY' .",
    `task-${noise(40)}`,
    "PASSWORD=hunter2",
  ])("%s is no real credential", (text) => expect(findCredential(text)).toBeUndefined());

  test("a private key without its end is hidden", () => {
    expect(redact(`echo ${pem(noise(200)).slice(0, 150)}`)).toBe("echo [redacted]");
  });
});

describe("redact", () => {
  // «…» marks what must go.
  test.each([
    "git clone https://bob:«p4ss@word»@example.com/a.git",
    "redis-cli -u redis://:«hunter2»@localhost",
    `git clone https://«${noise(40)}»@example.com/a.git`,
    'curl -H "Authorization: Bearer «abc.def»" example.com',
    "curl -H 'authorization: Basic «Ym9iOmh1bnRlcjI=»' example.com",
    "curl -H 'Authorization: «opaque»' example.com",
    "curl -H 'X-Api-Key: «letmein»' -H 'Cookie: «a=b; c=d»' example.com",
    "curl -su bob:«hunter2» example.com",
    'curl --user "bob:«hunter2»" example.com',
    "curl 'https://example.com/?page=2&access_token=«abc»&x=1'",
    "PGPASSWORD=«hunter2» psql",
    "export STRIPE_KEY='«two words»'; ls",
    'DB_PASS="«a\\"b»" SECRET_KEY_BASE=«abc» rails s',
    "PASSWORD='«$ecret»' run",
    "docker run -e MYSQL_ROOT_PASSWORD=«root» mysql",
    "tool --password «hunter2» --api-key=«abc» --client-secret '«a b»' --verbose",
    "mysql -u root -p«hunter2» shop",
    "mysqldump -p'«a b»' shop",
    "sshpass -p «hunter2» ssh -p 22 host",
    "docker login -u bob -p «hunter2»",
    "echo «hunter2» | docker login --password-stdin",
    "aws configure set aws_secret_access_key «abc/def»",
    "gh secret set DEPLOY --body «abc»",
    "openssl rsa -passin pass:«hunter2»",
    `psql -c "ALTER USER bob WITH PASSWORD '«hunter2»'"`,
    `curl -d '{"user":"bob","password":"«hunter2»","apiKey": "«abc»"}' example.com`,
    'curl -d "{\\"client_secret\\": \\"«abc»\\"}" example.com',
    "cat > a.yml <<E\npassword: «hunter2»\naws_secret_access_key = «abc123def»\nE",
  ])("%s", (marked) => {
    const hidden = marked.replace(/«[^»]*»/g, "[redacted]");
    expect(redact(marked.replace(/[«»]/g, ""))).toBe(hidden);
    expect(redact(hidden)).toBe(hidden);
  });

  test.each([
    "git show 4b825dc642cb6eb9a060e54bf8d69288fbee4904",
    "git commit --author=bob -m 'Fix token refresh: keep the password field'",
    'TOKEN=$GITHUB_TOKEN API_KEY="${KEY}" SECRET=$(cat file) run',
    'echo "${API_TOKEN:-unset} $TOKEN: done"',
    'curl -H "Authorization: Bearer $TOKEN" -u "$USER:$PASS" https://bob:$PW@example.com',
    "GOOGLE_APPLICATION_CREDENTIALS=~/key.json SSH_KEY=/home/bob/.ssh/id run",
    "tool --token-file token.txt --max-tokens 100 --password --verbose --no-password db",
    "mysql -p shop; mkdir -p a/b; ssh -p 22 git@example.com",
    "docker run -u 1000:1000 -p 3306:3306 mysql",
    'grep -rn "password=" src "lib" && grep API_KEY src/v2.ts',
    "sort --key=2 file; echo PWD=/x; kubectl get secret db",
    "const token = next(); let password: string; if (token == 'x') f(token=read(1))",
    "curl http://localhost:3000/@scope/name",
    "npm run test:auth -- src/token.test.ts:12",
  ])("leaves %s", (text) => expect(redact(text)).toBe(text));

  // A search that went back over these would not end within the runner's patience.
  test.each([
    "token=",
    "token",
    'token="',
    "a://",
    "a://b:",
    "eyJ-",
    "curl ",
    "mysql ",
    "sk-",
    "echo ",
    pem("").slice(0, 31),
  ])(
    "gets through a megabyte of %s",
    (piece) => {
      const text = `${piece.repeat(1e6 / piece.length)} @ -stdin`;
      expect(redact(text)).toBeString();
      expect(findCredential(text)).toBeUndefined();
    },
    30_000,
  );
});
