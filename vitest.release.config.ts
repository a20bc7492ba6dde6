import { defineConfig } from "vitest/config";

// These need the built packages and the registry, so `npm test` leaves them out.
export default defineConfig({
  resolve: { alias: { "#testing": new URL("testing", import.meta.url).pathname } },
  test: {
    include: ["test/release/*.release.ts"],
    globalSetup: "test/release/everything.ts",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxConcurrency: 2,
  },
});
