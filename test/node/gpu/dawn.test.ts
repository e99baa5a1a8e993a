import { expect, it, vi } from "vitest";
import { openAdapter, whyNoAdapter } from "../../../src/node/gpu/dawn.js";

const requests = vi.hoisted(() => []);
vi.mock("webgpu", () => ({
  globals: {},
  create: () => ({ requestAdapter: async (options) => void requests.push(options) }),
}));

it("asks for the high-performance adapter", async () => {
  await expect(openAdapter()).rejects.toThrow(/found no adapter/);
  expect(requests).toEqual([{ powerPreference: "high-performance" }]);
});

it.each([
  ["linux", "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.29' not found", /needs a libstdc.. with GLIBCXX_3.4.30/],
  ["darwin", "dlopen(dawn.node, 0x0001): Symbol not found: __ZNSt3__1\n  Referenced from", /needs macOS 26.*Symbol/],
  ["win32", "Das angegebene Modul wurde nicht gefunden.\r\ndawn.node", /needs the latest Microsoft Visual C\+\+/],
  ["linux", "dawn.node: invalid ELF header", /^WebGPU did not start: dawn.node: invalid ELF header$/],
])("names what the binding lacks on %s", (platform, message, cause) => {
  expect(whyNoAdapter(Object.assign(new Error(message), { code: "ERR_DLOPEN_FAILED" }), platform)).toMatch(cause);
});
