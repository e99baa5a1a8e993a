// `vjump analyse`, as a user runs it, on tracks whose truth is known.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { AXON, axon, BROWNIAN, cell, ONE_WAY, STILL, trueMeasures, withStates } from "../../scripts/simulate-cells.js";
import { newFolder, only, SHARED, worst } from "../tools.js";
import { analyse, analyseMovie, writeCell } from "./experiments.js";

export async function* analyseAxons() {
  const truth = trueMeasures(AXON);
  const layouts = { "a line at 55°": axon({ angle: 55 }), "an arc of radius 25 µm": axon({ angle: 130, radius: 25 }) };
  for (const [name, layout] of Object.entries(layouts)) {
    const found = await analyseMovie(name, AXON, layout, "--origin", "100,100");
    const error = (...measures) => 100 * worst(measures.map((measure) => found[measure] / truth[measure] - 1));
    const durations = error("run_time", "pause_time");
    // One direction has some 130 runs, which fix its run time only to 10%. The pool of rates.js counts the misses.
    const byDirection = error("run_time_forward", "run_time_backward");
    yield {
      what: `analyse, ${name}: two-way+stuck is chosen`,
      value: Number(found.model === "two-way+stuck"),
      least: 1,
    };
    yield { what: "  largest error of a speed", value: error("speed_forward", "speed_backward"), most: 10, unit: "%" };
    yield { what: "  largest error of the run time and the pause time", value: durations, most: 25, unit: "%" };
    yield { what: "  largest error of one direction's run time", value: byDirection, unit: "%" };
    yield { what: "  error of the stuck share", value: Math.abs(found.stuck - truth.stuck), most: 0.13 };
  }
}

export async function* analyseKinds() {
  const cases = [
    ["still cargo in an axon", STILL, axon({ angle: 20 }), "still"],
    [
      "Brownian tracks of 6 to 15 frames, over a cell",
      { ...BROWNIAN, tracks: 600, frames: [6, 15] },
      cell(),
      "diffusing",
    ],
    [
      "Brownian tracks of 900 frames, over a cell",
      { ...BROWNIAN, tracks: 10, frames: [900, 900] },
      cell(),
      "diffusing",
    ],
    ["one-way cargo", { ...ONE_WAY, tracks: 60 }, axon({ angle: 20 }), "one-way-forward"],
  ];
  for (const [name, cargo, layout, expected] of cases) {
    const { model } = await analyseMovie(name, cargo, layout);
    yield { what: `analyse, ${name}: ${expected}`, value: Number(model === expected), least: 1 };
  }
}

/** Five axons against five, lying every way, with forward runs slowed by 30%. */
export async function* analyseGroups() {
  const folder = newFolder();
  const control = { ...AXON, tracks: 40 };
  const groups = { control, drug: withStates(control, { forward: { velocity: 0.7 * AXON.states.forward.velocity } }) };
  const rows = Object.entries(groups).flatMap(([group, cargo]) =>
    [1, 2, 3, 4, 5].map((i) => {
      const { name, origin } = writeCell(folder, `${group}-${i}`, cargo);
      return [`${name}.csv`, group, ...origin].join();
    }),
  );
  writeFileSync(join(folder, "samples.csv"), ["file,group,origin_x,origin_y", ...rows].join("\n"));
  const comparison = await analyse("--samples", join(folder, "samples.csv"))("comparison");
  const [forward, backward] = ["speed_forward", "speed_backward"].map((measure) => only(comparison, { measure }));
  // With the scatter between cells, the ratio of two groups of five has a standard error of 0.04.
  yield {
    what: "analyse, forward runs slowed to 0.7: the ratio",
    value: Number(forward.ratio),
    least: 0.58,
    most: 0.82,
  };
  yield { what: "  adjusted p of the forward speed", value: Number(forward.p_adjusted), most: 0.05 };
  yield { what: "  adjusted p of the backward speed", value: Number(backward.p_adjusted), least: 0.05 };
}

export async function* analyseLysosomes() {
  const motion = await analyse(join(SHARED, "data", "lysosomes", "*.csv.gz"), "--dt", "0.05")("motion");
  const fluxes = [];
  for (const dataset of ["periphery.csv.gz", "perinuclear.csv.gz"]) {
    const [moving, speed] = ["moving", "speed"].map((measure) => Number(only(motion, { dataset, measure }).estimate));
    yield { what: `analyse, lysosomes: time moving in ${dataset}`, value: 100 * moving, least: 2, most: 32, unit: "%" };
    yield { what: "  speed", value: speed, least: 0.12, most: 0.7, unit: " µm/s" };
    fluxes.push(moving * speed);
  }
  yield {
    what: "  time moving × speed, at the periphery over by the nucleus",
    value: fluxes[0] / fluxes[1],
    least: 1.3,
  };
}
