import { expect, it } from "vitest";
import { furtherOptions, reportOptions, shardOptions } from "../../../src/node/slurm/options.js";

it.each([
  ["simd", [], []],
  ["gpu", [], ["--gres=gpu:1"]],
  ["gpu", ["--gres=gpu:a100:2"], ["--gres=gpu:a100:2"]],
  ["gpu", ["-G2"], ["-G2"]],
  ["gpu", ["--gres=scratch:5G"], ["--gres=gpu:1", "--gres=gpu:1,scratch:5G"]],
])("a shard on %s with %j asks for %j", (backend, given, asked) => {
  const { own, further } = shardOptions({ "cpus-per-task": "2" }, given, backend);
  expect([...own, ...further]).toEqual(["--cpus-per-task=2", ...asked]);
});

it.each([
  ["gpu", [], true],
  ["auto", ["--gpus=1"], true],
  ["auto", [], false],
  ["gpu", ["-c8"], false],
  ["gpu", ["--cpus-per-gpu=8"], false],
])("a shard on %s with %j is given processors to feed a card: %s", (backend, given, isGiven) => {
  expect(shardOptions({}, given, backend).own.includes("--cpus-per-task=4")).toBe(isGiven);
});

it("the report asks for no GPU and no more processors", () => {
  const further = furtherOptions(["--qos", "long", "--gpus=1", "-C", "fast", "--mem-per-gpu=1G", "--exclusive"]);
  expect(reportOptions({ time: "5", "cpus-per-task": "8" }, further)).toEqual({
    own: ["--time=5"],
    further: ["--qos=long", "-Cfast", "--exclusive"],
  });
});

it.each([
  [["other.sh"], "not an option"],
  [["--qos=long", "other.sh"], "not an option"],
  [["--array", "1-9"], "--array=1-9: vjump cannot"],
])("%j is refused", (words, message) => {
  expect(() => furtherOptions(words)).toThrow(message);
});
