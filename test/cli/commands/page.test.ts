import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, succeed, vjump } from "../../support/command.js";

it("writes one file of under 5 MB, over an earlier page but over nothing else", async () => {
  const folder = folderWith({ "vjump.html": "<title>vjump</title>", "mine.html": "mine" });
  await succeed(folder, "page");
  expect(statSync(join(folder, "vjump.html")).size).toBeGreaterThan(1e6);
  expect(statSync(join(folder, "vjump.html")).size).toBeLessThan(5e6);
  for (const [out, cause] of [
    ["mine.html", "mine.html: this file is not a page that vjump wrote"],
    ["site", "as in site.html"],
  ])
    expect(await vjump(folder, "page", "--out", out)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  expect(readFileSync(join(folder, "mine.html"), "utf8")).toBe("mine");
});
