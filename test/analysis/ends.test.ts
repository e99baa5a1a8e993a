import { expect, it } from "vitest";
import { randomFrom } from "../../scripts/simulate-cells.js";
import { landings } from "../../scripts/simulate-trackers.js";
import { detachment, rangeOf, wholeTracks } from "../../src/analysis/ends.js";
import { FOR_CAMERA } from "../../src/data/options.js";
import { checkEnds } from "../../src/findings/analysis.js";
import { readAll } from "../data/helpers.js";

const datasetOf = async (text, options = {}) =>
  (await readAll({ "a.csv": text }, { ...FOR_CAMERA, ...options })).datasets[0];

it.each([0.4, 6])("a lifetime of %d s allows for the shortest track and for the end of a 10 s movie", async (mean) => {
  const data = await datasetOf(landings({ motors: 1500, lifetime: mean, speed: 0.8 }, randomFrom("motors")));
  const found = detachment(data, 0.1, true);
  for (const [{ estimate, low, high }, truth] of [
    [found.lifetime, mean],
    [found.travel, 0.8 * mean],
  ] as const) {
    // Three standard errors, which come to under a fifth.
    expect(Math.abs(estimate - truth)).toBeLessThan(0.75 * (high - low));
    expect(high / low).toBeLessThan(1.27);
  }
});

it("tracks that all last to the end of the movie give no lifetime", async () => {
  const { lifetime } = detachment(await datasetOf("track,frame,x\na,0,0\na,1,1\na,2,3\nb,1,0\nb,2,1\n"), 1, true);
  expect(lifetime).toMatchObject({ estimate: Number.NaN, note: "the tracks outlast the movie" });
});

it("a track in the plane has its span, net displacement and range across a gap", async () => {
  const text = "track,frame,x,y\na,2,1,1\na,3,-2,1\na,7,3,13\na,8,4,5\nb,0,0,0\nb,1,0,2\n";
  const tracks = wholeTracks(await datasetOf(text, { axis: "plane" }));
  expect(tracks.map((one) => [one.span, one.net, rangeOf(one), one.outlastsMovie])).toEqual([
    [6, 5, 13, true],
    [1, 2, 2, false],
  ]);
});

it("--ends detach is suggested only where most runs end with their track", () => {
  const suggested = (ending, others) => [...checkEnds([...Array(ending).fill(true), ...Array(others).fill(false)])];
  expect([suggested(30, 5), suggested(12, 10), suggested(2, 0), suggested(0, 0)].map(({ length }) => length)).toEqual([
    1, 0, 0, 0,
  ]);
});
