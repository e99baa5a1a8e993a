import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { describe, expect, it } from "vitest";
import { blocksOf, ROOT, read } from "../../scripts/manual/pages.js";
import { parseSpec } from "../../src/spec/load.js";

const find = (...patterns) => globSync(patterns, { cwd: ROOT, dot: true });
const DOCS = find("docs/*.md");
const PAGES = [...DOCS, ...find("*.md", "{examples,results}/README.md")];

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const headings = read(page)
    .replace(/^```.*?^```/gms, "")
    .match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

describe("the manual", () => {
  it("has at most 27,400 words, as `wc -w docs/*.md` counts them", () => {
    expect(DOCS.flatMap((page) => read(page).match(/\S+/g)).length).toBeLessThanOrEqual(27_400);
  });

  it("has every page in the README's table", () => {
    expect(DOCS.filter((page) => !read("README.md").includes(`](${page}) |`))).toEqual([]);
  });

  it.each(PAGES)("%s links to what exists", (page) => {
    const broken = (read(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  it("has every page that the code names", () => {
    const sources = find("{src,kernels,scripts,bench,validation,experiments}/**/*.{ts,js,yaml}", ".ci/run");
    const named = new Set(sources.flatMap((source) => read(source).match(/docs\/[\w-]+\.md/g) ?? []));
    expect(named.size).toBeGreaterThan(3);
    expect([...named].filter((page) => !DOCS.includes(page))).toEqual([]);
  });

  it.each(["README.md", "docs/studies.md"])("%s shows the sweep as it is in its file", (page) => {
    expect(blocksOf(page, "yaml")[0]).toBe(read("examples/sweep.yaml").replace(/^#.*\n/, ""));
  });

  it("has whole specs that are valid", () => {
    const whole = DOCS.flatMap((page) => blocksOf(page, "yaml")).filter((text) => /^dt:/m.test(text));
    expect(whole.length).toBeGreaterThan(1);
    for (const text of whole) expect(parseSpec(text).conditions.length).toBeGreaterThan(0);
  });
});
