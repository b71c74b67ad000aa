// Cryptographic hashes.

/** In hex. */
export function hashOf(bytes: Uint8Array | string, algorithm: "sha1" | "sha256" = "sha256"): string {
  // Its own is there at once, where node:crypto takes milliseconds to load.
  if (typeof Bun !== "undefined") return Bun.CryptoHasher.hash(algorithm, bytes, "hex");
  // Loaded here, because most calls need no hash.
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash(algorithm).update(bytes).digest("hex");
}
