import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { estimated } from "../../src/model/model.js";
import { loadSpec } from "../../src/node/input/spec-file.js";
import { jsonSchema } from "../../src/spec/json-schema.js";
import { parseSpec } from "../../src/spec/load.js";
import { tasksOf } from "../../src/study/study.js";
import { folderWith } from "../support/command.js";
import { STUDY } from "../support/specs.js";

const read = (text, ...set) => parseSpec(text, { origin: "study.yaml", set });

describe("a spec", () => {
  it("has the defaults of the manual", () => {
    const { name, criteria, conditions } = read(STUDY.replace(/optimize.*\nmcmc.*\n/, ""));
    expect({ name, criteria }).toEqual({ name: "study", criteria: ["AIC", "BIC"] });
    expect(conditions[0].source.tracks).toBe(1);
    expect(conditions[0].fitting).toMatchObject({
      seed: 1,
      likelihood: "track",
      switches: 1,
      starts: "auto",
      mcmc: { chains: 4, burnin: 10_000, updates: 10, samples: 10_000, scale: 1, start: "mle", extend: 3 },
    });
  });

  it("keeps names as they were written, and in their order", () => {
    const { models } = read(
      STUDY.replace("optimize", "  10: { extends: 00 }\n  1e3: { extends: 10 }\n  2: { extends: 1e3 }\noptimize"),
    ).conditions[0].fitting;
    expect(models.map(({ name }) => name)).toEqual(["EE", "00", "10", "1e3", "2"]);
    const names = "v_forward v_backward rate_forward rate_backward rate_pause p_pause_forward sigma";
    expect(estimated(models[4]).map(({ name }) => name)).toEqual(names.split(" "));
  });

  it("sweeps every combination, or a list, and any value", () => {
    const grid = read(STUDY, "sweep.kind=[track, marginal]", "likelihood=$kind");
    expect(grid.conditions.map(({ values, fitting }) => [...values, fitting.likelihood].join())).toEqual([
      "0,track,track",
      "0,marginal,marginal",
      "0.2,track,track",
      "0.2,marginal,marginal",
    ]);
    const list = read(STUDY, "sweep=[{ p: 0, size: 10 }, { size: 20, p: 0.1 }]", "data.increments=$size");
    expect(list.conditions.map(({ values, source }) => [...values, source.increments])).toEqual([
      ["0", "10", 10],
      ["0.1", "20", 20],
    ]);
  });

  it("gives the same datasets to conditions that differ only in how they are fitted", () => {
    const runs = [...tasksOf(read(STUDY, "sweep.kind=[track, marginal]", "likelihood=$kind", "data.datasets=1"))];
    expect(new Set(runs.map(({ address }) => address)).size).toBe(2);
    expect(runs[0].address).toBe(runs[1].address);
    expect(new Set(runs.map(({ key }) => key)).size).toBe(4);
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${STUDY}`)],
    ["UTF-16", Buffer.from(`\ufeff${STUDY}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${STUDY}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(`# in µm\n${STUDY}`, "latin1")],
    ["Windows line ends", STUDY.replaceAll("\n", "\r\n")],
    ["old Mac line ends", STUDY.replaceAll("\n", "\r")],
    ["empty rows", STUDY.replaceAll("\n", "\n \n")],
    ["keys out of order", `${STUDY.replace("dt: 0.3\n", "")}dt: 0.3`],
    ["JSON", JSON.stringify(parse(STUDY, { stringKeys: true }))],
  ])("reads the same with %s", (_, bytes) => {
    expect(loadSpec(join(folderWith({ "study.yaml": bytes }), "study.yaml")).conditions).toEqual(
      read(STUDY).conditions,
    );
  });

  it("fits its own JSON Schema, which catches a misspelling", () => {
    const validate = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(jsonSchema())));
    expect(validate(parse(STUDY)), JSON.stringify(validate.errors)).toBe(true);
    expect(validate(parse(STUDY.replace("velocity: 0", "velocty: 0")))).toBe(false);
    expect(validate(parse(STUDY.replace("dt: 0.3", "dt: 0")))).toBe(false);
  });
});
