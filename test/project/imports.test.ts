import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/command.js";

/** The folders in the order of docs/code.md. Each may import only from those before it. */
const LAYERS = [
  "kernels",
  "common",
  "findings",
  "data",
  "model",
  "inference",
  "spec",
  "study",
  "report",
  "analysis",
  "planning",
  "node",
  "library",
  "index.ts",
  "cli",
  "browser",
];

const files = ["src", "kernels"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => posix.join(top, ...path.split(sep))),
);

/** Every file with the files that it imports. The linter looks for circles too, but overlooks imports of types. */
const imports = new Map(
  files.map((file) => {
    const found = readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]*?)(?:\.js)?"/g);
    return [file, Array.from(found, ([, path]) => `${posix.join(posix.dirname(file), path)}.ts`)];
  }),
);

const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));
const layerOf = (file) =>
  LAYERS.indexOf(
    file
      .replace(/^src\//, "")

      .split("/")[0],
  );

it("every import is followed, and every folder has its place in the order", () => {
  expect(edges.length).toBeGreaterThan(files.length);
  expect(edges.filter(([, to]) => !imports.has(to))).toEqual([]);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

it("imports run one way between folders", () => {
  expect(edges.filter(([from, to]) => layerOf(from) < layerOf(to))).toEqual([]);
});

it("no file imports itself by way of others, even for a type", () => {
  // Peeling off the files that import nothing that is left, and those that nothing left imports, leaves the circles.
  let left = edges;
  for (let size = Number.POSITIVE_INFINITY; left.length < size; ) {
    size = left.length;
    const [importing, imported] = [0, 1].map((end) => new Set(left.map((edge) => edge[end])));
    left = left.filter(([from, to]) => imported.has(from) && importing.has(to));
  }
  expect(left).toEqual([]);
});
