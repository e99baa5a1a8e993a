import { expect, it } from "vitest";
import { finding } from "../../src/findings/finding.js";
import { findingsOfFiles, findingsOfFit } from "../../src/findings/stored.js";

const modelWith = (cv, rate = "fit") => ({
  parameters: [
    { kind: "cv", value: cv },
    { kind: "rate", value: rate },
  ],
});
const fitWith = (...warnings) => ({ model: "run", status: "ok", warnings });

it("a fit's warnings that were stored as text keep their kind, their gravity and their words", () => {
  const fit = fitWith("stuck cargo: more tracks never move", "fast rates: too fast. Use switches: all");
  expect(findingsOfFit(fit, modelWith(0), { likelihood: "track" })).toMatchObject([
    { kind: "stuck cargo", severity: "grave", subject: { model: "run" }, message: "more tracks never move" },
    { kind: "fast rates", severity: "doubt", message: "too fast. Use switches: all" },
  ]);
});

it("durations that positions estimated for runs of their own speeds are said to be too long", () => {
  const kinds = (model, likelihood) => findingsOfFit(fitWith(), model, { likelihood }).map(({ kind }) => kind);
  for (const cv of ["fit", 0.2]) expect(kinds(modelWith(cv), "positions")).toEqual(["long durations"]);
  expect([
    kinds(modelWith(0), "positions"),
    kinds(modelWith(0.2, 1), "positions"),
    kinds(modelWith("fit"), "camera"),
  ]).toEqual([[], [], []]);
});

it("a file's warnings all show, whether or not they were stored as findings", () => {
  const typed = finding("repeats", { file: "b.csv" }, { share: 0.5 });
  const warnings = [
    "a.csv: 75% of the motion lies off the axis in use (x), so speeds come out too low.",
    "a.csv: left out 2 spots in no track.",
    typed.message,
  ];
  expect(findingsOfFiles(warnings, [typed])).toMatchObject([
    { kind: "off axis", severity: "grave", message: warnings[0] },
    { kind: "reading", severity: "doubt", message: warnings[1] },
    typed,
  ]);
});
