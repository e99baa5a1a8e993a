import { defineConfig } from "vitest/config";

const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...limits, name: "product", include: ["test/**/*.test.ts"], exclude: ["test/system/**"] } },
      // These need root, a package registry and Debian's Slurm.
      { test: { ...limits, name: "system", include: ["test/system/*.test.ts"] } },
    ],
  },
});
