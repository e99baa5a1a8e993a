import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runStudy, simulate } from "../../src/index.js";
import { parseSpec } from "../../src/spec/load.js";
import { folderWith, launch, ROOT, succeed, table } from "../support/command.js";
import { THREE_STATE_TRUTH } from "../support/specs.js";

function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}

describe("the manual", () => {
  it("has library examples that print what their comments say", async () => {
    const cwd = folderWith();
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules", "vjump"));
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
    const program = blocksOf("docs/library.md", "js").join("\n");
    writeFileSync(join(cwd, "example.mjs"), program);
    const promised = [...program.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, line]) => line);
    const { stdout, stderr } = await launch(process.execPath, ["example.mjs"], { cwd }).done;
    expect(promised.length).toBeGreaterThan(4);
    expect(stdout.trim().split("\n"), stderr).toEqual(promised);
  });

  it("shows the small study with its real output", async () => {
    const [spec] = blocksOf("README.md", "yaml");
    expect(readFileSync(join(ROOT, "examples", "small.yaml"), "utf8")).toContain(spec);
    const { stdout } = await succeed(ROOT, "run", "examples/small.yaml", "--out", folderWith());
    expect(readFileSync(join(ROOT, "README.md"), "utf8")).toContain(stdout);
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

it.each(readdirSync(join(ROOT, "experiments")))("experiments/%s runs at a small size", async (name) => {
  const [{ increments }] = simulate(THREE_STATE_TRUTH, { dt: 0.3, increments: 80 });
  const out = folderWith({ "track.csv": `,0\n${Array.from(increments, (dy, i) => `${i},${dy}\n`).join("")}` });
  const data =
    name === "figure-8.yaml" ? [`data.files=[${join(out, "track.csv")}]`] : ["data.datasets=1", "data.increments=60"];
  const set = [...data, "optimize.starts=1", "mcmc.burnin=50", "mcmc.samples=50", "mcmc.extend=0"];
  const { failedFits, selection } = await runStudy(join(ROOT, "experiments", name), { out, set, workers: 1 });
  expect(failedFits).toBe(0);
  expect(selection.every(({ datasets }) => datasets === 1)).toBe(true);
  expect((await table(out, "fits")).every(({ log_likelihood }) => log_likelihood < 0)).toBe(true);
});
