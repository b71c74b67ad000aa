// Cryptographic hashes.

/** In hex. */
export function hashOf(bytes: Uint8Array | string, algorithm = "sha256"): string {
  // Loaded here, because most calls need no hash.
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash(algorithm).update(bytes).digest("hex");
}
