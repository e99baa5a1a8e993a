import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import yargs from "yargs";
import { inspect } from "../../src/cli/commands/inspect.js";
import { dataFlags, readOptionsFrom } from "../../src/data/flags.js";
import { folderWith, SAMPLES } from "./helpers.js";

afterEach(() => vi.restoreAllMocks());

async function run(...args: string[]): Promise<{ stdout: string; stderr: string }> {
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      printed[stream] += text;
      return true;
    });
  }
  await yargs(["inspect", ...args])
    .command(inspect)
    .strict()
    .fail(false)
    .parseAsync();
  return printed;
}

const optionsOf = (...args: string[]) => readOptionsFrom(yargs(args).options(dataFlags()).parseSync());

test("inspect describes the file, and warns on standard error", async () => {
  expect(await run(join(SAMPLES, "trackmate-7.csv"), "--dt", "0.25")).toEqual({
    stdout: `trackmate-7.csv: TrackMate spots CSV
  2 tracks, 8 points, 5 increments (x), 1 gap
  left out: 1 spot in no track
  unit of length: µm
  frame interval: 0.25 s
`,
    stderr: "warning: trackmate-7.csv: left out 1 spot in no track.\n",
  });
});

test.each([
  ["track,frame,x\n=A1,7,2.5\n=A1,6,1.5\nb,9,4\n", "track,frame,x\n'=A1,6,1.5\n'=A1,7,2.5\nb,9,4\n"],
  ["frame,dx\n0,1\n2,2\n", "track,frame,x\n1,0,0\n1,1,1\n1 (2),2,1\n1 (2),3,3\n"],
])("inspect --csv prints %j in its own frames and units", async (text, expected) => {
  const { stdout, stderr } = await run(join(folderWith({ "a.csv": text }), "a.csv"), "--csv", "--scale", "10");
  expect([stdout, stderr]).toEqual([expected, expect.stringContaining("They are not scaled")]);
});

test("only the flags that were given become options", () => {
  expect(optionsOf()).toStrictEqual({});
  expect(
    optionsOf("--columns", "x=Pos, µm,track=ID", "--columns", "t=3", "--scale", "1e3", "--axis", "Y"),
  ).toStrictEqual({
    columns: { x: "Pos, µm", track: "ID", t: "3" },
    scale: 1000,
    axis: "y",
  });
});

test.each([
  ["--values", "incremnts", 'Did you mean "increments"'],
  ["--columns", "POS", "x=POS"],
  ["--columns", "trak=ID", 'Did you mean "track"'],
  ["--columns", "x=a,x=b", "twice"],
  ["--scale", "0,1", "positive number"],
  ["--encoding", "klingon", "not an encoding"],
])("%s %s is refused", (flag, value, message) => {
  expect(() => optionsOf(flag, value)).toThrow(message);
});
