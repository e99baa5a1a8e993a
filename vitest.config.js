import { defineConfig } from "vitest/config";

/** The limits are for a test that hangs. No machine should be slow enough to reach them. */
const common = { testTimeout: 600_000, hookTimeout: 600_000, globalSetup: "test/support/scratch.ts" };
/** These mock the WebGPU binding or destroy its device, so each needs a process of its own. */
const DEVICE = "test/{kernels,node}/gpu/*.test.ts";
/** These would keep `npm test` from being quick. */
const SLOW = "test/**/*.slow.test.ts";
/** These need root, a package registry and Debian's Slurm. */
const SYSTEM = "test/system/*.test.ts";

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      // Files share a process, which spares each the time to load and compile the source again.
      {
        test: {
          ...common,
          name: "product",
          include: ["test/**/*.test.ts"],
          exclude: [DEVICE, SLOW, SYSTEM],
          isolate: false,
        },
      },
      { test: { ...common, name: "device", include: [DEVICE], exclude: [SLOW] } },
      { test: { ...common, name: "slow", include: [SLOW] } },
      { test: { ...common, name: "system", include: [SYSTEM] } },
    ],
  },
});
