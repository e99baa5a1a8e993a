import { describe, expect, test } from "vitest";
import { read, sample } from "./helpers.js";

const warning = (text: string) => expect.stringContaining(text);
const column = (name: string, values: readonly number[]) => `${name}\n${values.join("\n")}\n`;

describe("gaps", () => {
  test("both spots of a shared frame are left out", async () => {
    expect(await read("track,frame,x\n1,0,0\n1,1,1\n1,2,2\n1,2,90\n1,3,4\n1,4,7\n")).toMatchObject({
      increments: [1, 3],
      firstFrames: [0, 3],
      summary: { duplicateSpots: 2, gaps: 1 },
      warnings: [warning("track 1 at frame 2")],
    });
  });

  test.each(["track,x\n1,0\n1,1\n1,\n1,4\n1,7\n", 'x\n0\n1\n""\n4\n7\n'])(
    "an empty value is a gap: %j",
    async (text) => {
      expect(await read(text)).toMatchObject({
        increments: [1, 3],
        firstFrames: [0, 3],
        warnings: [warning("line 4")],
      });
    },
  );

  test("an increment's frame is where it starts", async () => {
    const dataset = { increments: [1, 2, 4], lengths: [2, 1], firstFrames: [5, 8], origins: [0, 3] };
    expect(await read("frame,dx\n5,1\n6,2\n8,4\n")).toMatchObject(dataset);
  });

  test("short tracks and spots in no track are counted", async () => {
    expect(await read("track,frame,x\n1.0,0,0\n1,1,1\n2,0,5\n3,0,1\n3,2,1\n-1,0,4\n,1,4\n")).toMatchObject({
      increments: [1],
      summary: { tracks: 3, shortTracks: 2, untrackedSpots: 2 },
      warnings: [warning("a.csv: left out 2 spots in no track"), warning("2 tracks too short")],
    });
  });
});

describe("frames from times", () => {
  test("rounded stamps are consecutive frames", async () => {
    const rows = Array.from({ length: 300 }, (_, i) => `${(i / 30).toFixed(2)},${i * i}`).toSpliced(200, 1);
    const { summary, ...dataset } = await read(`t,x\n${rows.join("\n")}`, { dt: 1 / 30 });
    expect(dataset).toMatchObject({ lengths: [199, 98], firstFrames: [0, 201], warnings: [] });
    expect(summary.frameInterval).toBeCloseTo(1 / 30, 3);
  });

  test("a step of a frame and a half is a gap", async () => {
    expect(await read("t,x\n0,0\n1,1\n2,3\n3.7,9\n4.7,13\n")).toMatchObject({
      increments: [1, 2, 4],
      warnings: [warning("line 5")],
    });
  });

  test("frames in steps of ten can be named as times", async () => {
    expect((await read("frame,x\n0,0\n10,1\n20,3\n", { columns: { t: "frame" } })).increments).toEqual([1, 2]);
  });
});

describe("options", () => {
  test("columns go by name or number, and scale multiplies", async () => {
    const expected = { increments: [200], origins: [100], tracks: ["a"], firstFrames: [4] };
    const columns = { track: "id", frame: "2", x: "POS" };
    expect(await read("ID,n,POS,x\na,4,1,0\na,5,3,0\n", { columns, scale: 100 })).toMatchObject(expected);
    expect(await read("a,4,1\na,5,3\n", { columns: { track: "1", frame: "2", x: "3" }, scale: 100 })).toMatchObject(
      expected,
    );
  });

  test("each track has its own principal axis, whose largest component is positive", async () => {
    const text = "track,x,y,z\n1,0,0,0\n1,3,-4,0\n1,9,-12,0\n2,0,0,0\n2,2,3,6\n3,1,1,1\n3,1,1,1\n";
    const { increments } = await read(text, { axis: "principal" });
    expect(increments).toEqual([-5, -10, 7, 0].map((value) => expect.closeTo(value, 9)));
  });
});

describe("warnings", () => {
  test.each([
    [0.25, []],
    [250, []],
    [0.3, [warning("250 ms (0.25 s), but --dt / dt is 0.3")]],
  ])("dt %d against a file's 250 ms", async (dt, warnings) => {
    expect((await read(sample("trackmate-tracks.xml"), { dt })).warnings).toEqual(warnings);
  });

  const pause = Array.from({ length: 300 }, (_, i) => 70 * Math.sin(i * i));

  test("a lone jump is a likely mislink, and a rare run is not", async () => {
    expect((await read(column("dx", pause.toSpliced(100, 0, 600, 580)))).warnings).toEqual([]);
    expect((await read(column("dx", pause.toSpliced(100, 0, 3000, -2900)))).warnings).toEqual([
      expect.stringMatching(/2 likely mislinks.*3000, in track 1 after frame 100/),
    ]);
  });

  test.each([
    [
      "interpolated positions",
      column(
        "dx",
        pause.flatMap((dx) => [dx, dx]),
      ),
      "50% of the increments repeat",
    ],
    ["a column that may be the track", "object,x\n1,0\n1,1\n2,50\n", '"object" gives the track'],
    ["an empty row where there are no frames", "x\n0\n1\n\n50\n", "line 4"],
    ["a name that comes back where there are no frames", "track,x\n1,0\n2,1\n2,2\n1,50\n", "line 5"],
    ["numbers that may have thousands separators", "frame;x\n0;1.250\n1;1.500\n", "--decimal comma"],
    ["time stamps that disagree with the frames", "frame,t,x\n0,0,0\n1,1,1\n2,2,3\n3,9,6\n", "time stamps"],
  ])("%s", async (_, text, expected) => {
    expect((await read(text)).warnings).toEqual([warning(expected)]);
  });
});
