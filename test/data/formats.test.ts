import { describe, expect, test } from "vitest";
import { read, sample } from "./helpers.js";

// Every sample of positions holds the same two tracks. The first misses frame 3.
const X = { increments: [1.25, -0.5, 1.5, -0.75, -2.5], lengths: [2, 1, 2], origins: [10.5, 13, 1200.25] };
const Y = [0.25, 0.5, 0.25, 1.5, 1.75];
const DX = [-296.5, 12.25, 0.1, 1078, -0.3, 41.75];
const NAMES = ["2", "2", "10"];

describe.each([
  ["plain.csv", "plain table", NAMES, 0, {}],
  ["plain-times.csv", "plain table", NAMES, 0, { spaceUnit: "µm", frameInterval: 0.25, timeUnit: "s" }],
  ["trackmate-7.csv", "TrackMate spots CSV", NAMES, 0, { spaceUnit: "µm", frameInterval: 0.25, untrackedSpots: 1 }],
  ["trackmate-6.csv", "TrackMate spots CSV", NAMES, 0, { frameInterval: 250, timeUnit: null, untrackedSpots: 1 }],
  ["trackmate-tracks.xml", "TrackMate tracks XML", ["0", "0", "1"], 0, { frameInterval: 250, timeUnit: "ms" }],
  ["trackmate-session.xml", "TrackMate session XML", NAMES, 0, { frameInterval: 0.25, untrackedSpots: 2 }],
  ["mosaic.tsv", "MOSAIC Particle Tracker", NAMES, 0, {}],
  ["imaris.csv", "Imaris positions", ["1000000002", "1000000002", "1000000010"], 1, { spaceUnit: "µm" }],
  ["manual-tracking.csv", "ImageJ Manual Tracking", NAMES, 1, {}],
  ["trackpy.csv", "trackpy", NAMES, 0, {}],
  ["kymobutler.csv", "KymoButler CSV", NAMES, 0, {}],
  ["kymobutler-early.csv", "KymoButler CSV", ["anterograde-0", "anterograde-0", "retrograde-0"], 1, {}],
  ["kymobutler.json", "KymoButler JSON", NAMES, 0, {}],
])("%s", (name, format, tracks, firstFrame, stated) => {
  test("gives its increments, frames and units", async () => {
    expect(await read(sample(name))).toMatchObject({
      ...X,
      tracks,
      firstFrames: [0, 4, 3].map((frame) => frame + firstFrame),
      summary: { format, tracks: 2, points: 8, increments: 5, gaps: 1, ...stated },
    });
  });

  test("gives y, or says that it has none", async () => {
    const reading = read(sample(name), { axis: "y" });
    if (/kymo|times/.test(name)) await expect(reading).rejects.toThrow(/--axis|--columns y/);
    else expect((await reading).increments).toEqual(Y);
  });
});

test.each(["increments.csv", "indexed.csv", "bare.csv"])("%s passes its increments through exactly", async (name) => {
  expect((await read(sample(name), { values: "increments" })).increments).toEqual(DX);
});

test.each([
  ['"","V1"\n"1",3.5\n"2",4\n"3",6\n', "R's row names"],
  ["0,3.5\n1,4\n2,6\n", "an index without a header"],
  ["frame,value\n7,3.5\n8,4\n9,6\n", "frames beside an unknown name"],
  ["Axon 3\n\n3,5\n4\n6\n", "a title and a decimal comma"],
  ["  0.0e+00   3.5e+00\n  1.0e+00   4.0e+00\n  2.0e+00   6.0e+00\n", "columns aligned with spaces"],
])("a column of positions: %j (%s)", async (text) => {
  expect(await read(text, { values: "positions" })).toMatchObject({ increments: [0.5, 2], firstFrames: [0] });
});

test("KymoButler's web service gives pairs of row and column", async () => {
  const json = '{"Kymograph": [[0]], "tracks": [[[1, 5.5], [2, 7]], [[4, 9], [5, 8]]]}';
  expect(await read(json)).toMatchObject({ increments: [1.5, -1], tracks: ["1", "2"], firstFrames: [1, 4] });
});

test("a column without a name may come last", async () => {
  expect((await read("track,frame,x,\n1,0,2.5,1\n1,1,4,2\n")).increments).toEqual([1.5]);
});

test("a TrackMate track is cut where it splits and merges", async () => {
  // Spot:   1 – 2 < 3 – 5 > 7 – 8, with 4 – 6 beside 3 – 5.
  const spots = [
    [1, 0, 0],
    [2, 1, 1],
    [3, 2, 10],
    [4, 2, -10],
    [5, 3, 12],
    [6, 3, -13],
    [7, 4, 0],
    [8, 5, 4],
  ];
  const links = [
    [1, 2],
    [2, 3],
    [2, 4],
    [3, 5],
    [4, 6],
    [5, 7],
    [6, 7],
    [7, 8],
  ];
  const xml = `<TrackMate><Model><AllSpots><SpotsInFrame>
    ${spots.map(([id, frame, x]) => `<Spot ID="${id}" FRAME="${frame}" POSITION_X="${x}">0 1</Spot>`).join("\n")}
    </SpotsInFrame></AllSpots><AllTracks><Track TRACK_ID="0">
    ${links.map(([from, to]) => `<Edge SPOT_SOURCE_ID="${from}" SPOT_TARGET_ID="${to}"/>`).join("\n")}
    </Track></AllTracks></Model></TrackMate>`;
  expect(await read(xml)).toMatchObject({
    increments: [1, 2, -3, 4],
    tracks: ["0.1", "0.2", "0.3", "0.4"],
    warnings: [expect.stringContaining("splits or merges")],
  });
});

test("files of many blocks lose nothing at the joins", async () => {
  const frames = Array.from({ length: 5000 }, (_, frame) => frame);
  const expected = frames.slice(1).map((frame) => 2 * frame - 1);
  const csv = `frame,x,note\r\n${frames.map((f) => `${f},${f * f},"µ\r\nµ"\r\n`).join("")}`;
  const xml = `<Tracks><particle>${frames.map((f) => `<detection t="${f}" x="${f * f}"/>`).join("\n")}</particle></Tracks>`;
  expect((await read(csv)).increments).toEqual(expected);
  expect((await read(xml)).increments).toEqual(expected);
  await expect(read(`${csv}5000,oops,\r\n`)).rejects.toThrow("a.csv:10002:");
});
