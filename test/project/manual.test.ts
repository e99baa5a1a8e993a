import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseSpec } from "../../src/spec/load.js";
import { folderWith, ROOT, succeed } from "../support/command.js";
import { blocksOf } from "../support/manual.js";

describe("the manual", () => {
  it("shows the small study with its real output", async () => {
    const [spec] = blocksOf("README.md", "yaml");
    expect(readFileSync(join(ROOT, "examples", "small.yaml"), "utf8")).toContain(spec);
    const { stdout } = await succeed(ROOT, "run", "examples/small.yaml", "--out", folderWith());
    const [answer, selection] = stdout.split("\n\n");
    expect(readFileSync(join(ROOT, "README.md"), "utf8")).toContain(`${answer.split("\n")[0]}\n…\n${selection}\n`);
  });

  it("has whole specs that are valid", () => {
    const specs = readdirSync(join(ROOT, "docs")).flatMap((page) =>
      page.endsWith(".md") ? blocksOf(join("docs", page), "yaml") : [],
    );
    const whole = specs.filter((text) => /^dt:/m.test(text));
    expect(whole.length).toBeGreaterThan(1);
    for (const text of whole) expect(parseSpec(text).conditions.length).toBeGreaterThan(0);
  });
});
