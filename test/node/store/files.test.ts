import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { expect, it, vi } from "vitest";
import { writeWhole } from "../../../src/node/store/files.js";
import { replacing } from "../../../src/node/store/write-error.js";
import { folderWith, launch, MAIN, ROOT } from "../../support/command.js";

/** A limit on a file's size, in kB, cuts a write short as a full disk does. */
const limited = (cwd, size, redirect, ...args) =>
  launch("bash", ["-c", `ulimit -f ${size}; exec "$@" ${redirect}`, "bash", process.execPath, MAIN, ...args], { cwd })
    .done;

const TRACKS = join(ROOT, "examples", "tracks.csv");

it("a fault in making a file's contents is passed on as it is, and the old file stays", async () => {
  const folder = folderWith({ "a.txt": "old" });
  function* failing() {
    yield "new";
    throw new RangeError("no more");
  }
  await expect(writeWhole(folder, "a.txt", (out) => pipeline(failing, out))).rejects.toThrow(RangeError);
  expect(readFileSync(join(folder, "a.txt"), "utf8")).toBe("old");
  expect(readdirSync(join(folder, "store", "partial"))).toEqual([]);
});

it("a folder in a file's place is named with the cause", async () => {
  const folder = folderWith({ "a.txt/b": "" });
  await expect(writeWhole(folder, "a.txt", (out) => pipeline(["new"], out))).rejects.toThrow(
    `${join(folder, "a.txt")}: this cannot be written (EISDIR`,
  );
});

it("a file that is in use for a moment is tried again, and any other failure is not", () => {
  const failing = (code) => () => {
    throw Object.assign(new Error(code), { code });
  };
  const act = vi.fn().mockImplementationOnce(failing("EBUSY")).mockImplementationOnce(failing("EPERM"));
  replacing("a.csv", act);
  expect(act).toHaveBeenCalledTimes(3);
  const full = vi.fn(failing("ENOSPC"));
  expect(() => replacing("a.csv", full)).toThrow("ENOSPC");
  expect(full).toHaveBeenCalledOnce();
});

it("draws that a worker cannot write are no failed fit", async () => {
  const cwd = folderWith();
  const quick = ["--set", "mcmc={ burnin: 200, samples: 2000, extend: 0 }", "--workers", "1"];
  const fit = ["fit", TRACKS, "--dt", "0.3", "--out", "out", ...quick];
  expect(await limited(cwd, 20, "", ...fit)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(
      /draws.*\.csv\.gz: this cannot be written \(EFBIG: file too large\)\. .* resumes\.\n$/,
    ),
  });
  expect(existsSync(join(cwd, "out", "store", "runs"))).toBe(false);
  expect(JSON.parse(readFileSync(join(cwd, "out", "manifest.json"), "utf8")).node).toBe(process.version);
});

it("standard output that is cut short is an error", async () => {
  expect(await limited(folderWith(), 1, "> a.csv", "inspect", TRACKS, "--csv")).toMatchObject({
    status: 1,
    stderr: "standard output: this cannot be written (EFBIG: file too large).\n",
  });
});
