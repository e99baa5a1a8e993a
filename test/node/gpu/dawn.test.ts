import { expect, it, vi } from "vitest";
import { openAdapter } from "../../../src/node/gpu/dawn.js";

const requests = vi.hoisted(() => []);
vi.mock("webgpu", () => ({
  globals: {},
  create: () => ({ requestAdapter: async (options) => void requests.push(options) }),
}));

it("asks for the high-performance adapter", async () => {
  await expect(openAdapter()).rejects.toThrow(/found no adapter/);
  expect(requests).toEqual([{ powerPreference: "high-performance" }]);
});
