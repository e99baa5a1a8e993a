import { describe, expect, test } from "vitest";
import { Random } from "../../src/model/random.js";
import { read } from "./helpers.js";
import { arc, gain, lay, line, SIGMA, scattered } from "./plane.js";

const warning = (pattern: RegExp) => expect.stringMatching(pattern);
/** Noise enters a gain only at the ends of runs, which gives it a standard error of 0.003 here. */
const near = (value: number) => expect.toSatisfy((found) => Math.abs(found - value) < 0.015);

describe.each([
  ["a line at 60°", line(60), 1, "y"],
  ["a line at 160°", line(160), -1, "x"],
  ["an arc", arc(100), -1, "x"],
])("%s", (_, curve, sign, larger) => {
  const { text, truth } = lay(() => curve);

  test("is a path, with forward away from the origin and the noise as it was", async () => {
    const { increments, summary, warnings } = await read(text, { axis: "auto", origin: curve(0) });
    expect([summary.axis, gain(increments, truth), warnings]).toEqual(["path", near(1), []]);
    const noise = Math.hypot(...increments.map((dx, i) => dx - truth[i])) / Math.sqrt(2 * truth.length);
    expect(noise / SIGMA).toBeCloseTo(1, 1);

    const [{ path, arrows }] = summary.planes;
    const [from, to] = [path[0], path.at(-1)].map(([x, y]) => Math.hypot(x - 100, y - 100));
    expect([from < 15, to > 45, arrows.length]).toEqual([true, true, 3]);
  });

  test("says which way is forward where there is no origin", async () => {
    const { increments, summary } = await read(text, { axis: "path" });
    expect([gain(increments, truth), summary.forward]).toEqual([
      near(sign),
      `towards larger ${larger}, along the path`,
    ]);
  });
});

test("a path does not depend on the unit of length", async () => {
  const { text } = lay(() => arc(0));
  const inMetres = text.replace(/\.\d+/g, "$&e-6");
  const [first, second] = [await read(text, { axis: "auto" }), await read(inMetres, { axis: "auto", scale: 1e6 })];
  expect(second.increments).toEqual(first.increments.map((dx) => expect.closeTo(dx, 6)));
});

test("one track is enough for a path, and for a warning", async () => {
  const { text, truth } = lay(() => line(45), { tracks: 1, frames: 120 });
  expect(gain((await read(text, { axis: "auto" })).increments, truth)).toBeCloseTo(1, 1);
  expect((await read(text)).warnings).toEqual([warning(/off the axis/)]);
});

test("a tilt of 60° puts three quarters of the motion off x, and noise puts none", async () => {
  const tilted = await read(lay(() => line(60)).text);
  expect([tilted.summary.offAxis, tilted.warnings]).toEqual([
    near(0.75),
    [warning(/7\d% .* off the axis.*--axis path/)],
  ]);
  expect((await read(lay(() => line(5)).text)).warnings).toEqual([]);
  expect((await read(lay(() => line(60), { steps: [0] }).text)).warnings).toEqual([]);
});

test("a cell body within the path has forward on both sides", async () => {
  const { text, truth } = lay((track) => line(track % 2 ? 30 : 210));
  expect(gain((await read(text, { axis: "auto", origin: [100, 100] })).increments, truth)).toEqual(near(1));
});

test("an origin that shows no direction, and a branch, are warned of", async () => {
  expect((await read(lay(() => line(0)).text, { axis: "path", origin: [140, 150] })).warnings).toEqual([
    warning(/forward is in doubt/),
  ]);
  const { text } = lay((track) => (track % 4 ? line(0) : (along) => [140, 90 + along]));
  expect((await read(text, { axis: "path" })).warnings).toContainEqual(warning(/as on a branch/));
});

test("radial is the distance from the origin, which it needs", async () => {
  const { text, truth } = lay((track) => line(37 * track));
  expect(gain((await read(text, { axis: "radial", origin: [100, 100] })).increments, truth)).toEqual(near(1));
  await expect(read(text, { axis: "radial" })).rejects.toThrow("--origin X,Y");
});

test("auto takes principal for tracks that are scattered, and x where there is no y", async () => {
  for (const steps of [undefined, [0]]) {
    const { summary } = await read(lay((_, random) => scattered(random), { steps }).text, { axis: "auto" });
    expect([summary.axis, summary.forward]).toEqual(["principal", undefined]);
  }
  expect(await read("x\n5\n7\n", { axis: "auto", origin: [20, 0] })).toMatchObject({
    increments: [-2],
    summary: { axis: "x", forward: "away from the origin, along x" },
  });
});

test("each movie of a pooled table has its own path", async () => {
  const [first, second] = [lay(() => line(20)), lay(() => line(80))];
  const labelled = (name: string, { text }: { text: string }) => text.replace(/^.*\n/, "").replace(/^/gm, `${name},`);
  const pooled = ["movie,track,frame,x,y", labelled("a", first), labelled("b", second)].join("\n");
  const { increments, summary } = await read(pooled, { axis: "auto" });
  expect(gain(increments, [...first.truth, ...second.truth])).toEqual(near(1));
  expect(summary.planes.map(({ part }) => part)).toEqual(["a", "b"]);
});

test.each([
  ["drawn on a kymograph", 0, 3, [warning(/line drawn on a kymograph/)]],
  ["drawn, and saved to one decimal", 0, 1, [warning(/interpolated/)]],
  ["measured", 0.02, 3, []],
])("positions that were %s", async (_, sigma, decimals, warnings) => {
  const random = new Random("drawn");
  let x = 50;
  const rows = Array.from({ length: 200 }, (_, frame) => {
    x += [0.4137, -0.2711, 0.0193][Math.floor(frame / 17) % 3];
    return (x + sigma * random.normal()).toFixed(decimals);
  });
  expect((await read(`x\n${rows.join("\n")}`)).warnings).toEqual(warnings);
});

test.each([
  [1, []],
  [2, [warning(/look smoothed/)]],
  [7, [warning(/look smoothed/)]],
])("positions that were averaged over %d frames", async (frames, warnings) => {
  const random = new Random("smoothed");
  let [x, step] = [0, 0];
  const measured = Array.from({ length: 3000 }, () => {
    // Unsmoothed, the motion switches in most frames, which is when it looks most like smoothed motion.
    if (random.uniform() < (frames === 1 ? 0.6 : 0.05)) step = step > 0 ? -0.3 : 0.3;
    x += step;
    return x + 0.05 * random.normal();
  });
  const rows = measured.slice(frames).map((_, i) => measured.slice(i, i + frames).reduce((a, b) => a + b) / frames);
  expect((await read(`x\n${rows.join("\n")}`)).warnings).toEqual(warnings);
});
