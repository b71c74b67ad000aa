// The readers for SQL and GraphQL.

import { ANY } from "../../../src/base/text/holes.ts";
import { table } from "./table.ts";

table("sql", {
  harmless: [
    "SELECT count(*) FROM orders WHERE note = 'DROP TABLE x';",
    "with a as (select 1) select * from a -- delete",
    "EXPLAIN ANALYZE SELECT 1",
    "PRAGMA table_info(users)",
    "SHOW TABLES",
    "\\dt",
    ".schema users",
  ],
  refused: [
    "SELECT 1; UPDATE a SET b = 1",
    "WITH a AS (INSERT INTO b VALUES (1) RETURNING *) SELECT 1",
    "SELECT * INTO b FROM a",
    "SELECT pg_read_file('a')",
    "SELECT writefile('a', 'b')",
    "SELECT * FROM '.env'",
    "SELECT * FROM VALUES (1) t, 'a.json'",
    "SELECT * APPLY file FROM a",
    "SELECT * FROM pg_shadow",
    "SELECT 1 /*! , sleep(1) */",
    "SELECT 'a\\'; SELECT 1 --'",
    "PRAGMA user_version = 2",
    ".output a",
    `SELECT '${ANY}'`,
  ],
  effects: [
    ["DROP TABLE IF EXISTS public.orders", { wipes: "DROP TABLE orders" }],
    ["truncate users", { wipes: "TRUNCATE users" }],
    ["DELETE FROM users WHERE 1 = 1", { wipes: "DELETE FROM users without a condition" }],
    ["DELETE FROM users WHERE id = 1", {}],
    ["\\! ls", { runs: ["ls"] }],
  ],
});

table("graphql", {
  harmless: ["{ viewer { login } }", 'query Q($n: Int) { a(b: "mutation") { ...F } } fragment F on A { mutation }'],
  refused: ["", "mutation { a }", "query { a } mutation { b }", "subscription { a }", "{ a", `{ a(b: "${ANY}") }`],
});
