// How often the checks of what a tracker or a stage did are right, and how often the intervals of `--ends detach` hold.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { detachment } from "../dist/src/analysis/ends.js";
import { readTracks } from "../dist/src/index.js";
import { AXON, axon, BROWNIAN, cell, movie, ONE_WAY, randomFrom, STILL } from "../scripts/simulate-cells.js";
import { corrected, drifting, filledIn, landings, rounded } from "../scripts/simulate-trackers.js";
import { newFolder } from "./tools.js";

const STEADY = { ...STILL, states: { forward: { velocity: 1 } } };
const CARGOS = [AXON, ONE_WAY, STEADY, BROWNIAN, STILL, { ...AXON, sigma: 0.01, mislinks: 0.02 }];

async function read(text, options) {
  const path = join(newFolder(), "movie.csv");
  writeFileSync(path, text);
  return readTracks(path, { likelihood: "camera", filled: "drop", ...options });
}

/** The percentage of movies, of 3 to 60 tracks and half of them without y, whose summary meets a test. */
async function share(count, change, meets, fewest = 3) {
  let met = 0;
  for (let i = 0; i < count; i++) {
    const random = randomFrom(`tracker ${i}`);
    const tracks = Math.round(fewest * (60 / fewest) ** random.uniform());
    const cargo = { ...CARGOS[i % CARGOS.length], tracks, duration: random.uniform() < 0.5 ? 0 : 60 };
    const text = change(movie(cargo, random.uniform() < 0.5 ? axon({ angle: 20 }) : cell(), i), random);
    const { files } = await read(random.uniform() < 0.5 ? text : text.replace(/,[^,\n]*$/gm, ""), { axis: "x" });
    met += Number(meets(files[0]));
  }
  return (100 * met) / count;
}

export async function* trackerChecks() {
  const shares = ({ findings = [] }) => findings.some(({ kind }) => kind === "shared steps");
  const drops = ({ trimmed }) => trimmed !== undefined;
  const coarse = (text, { uniform }) => rounded(text, 0.001 * 500 ** uniform());
  const rates = [
    ["shared steps in 1,200 movies of independent tracks", [1200, (text) => text, shares], { most: 0.5 }],
    ["shared steps once the mean step is subtracted", [120, corrected, shares, 10], { least: 90 }],
    ["shared steps on a stage that moves 0.1 µm a frame at random", [120, drifting, shares, 10], { least: 90 }],
    ["positions dropped from 1,200 movies rounded to 1 to 500 nm", [1200, coarse, drops], { most: 0.5 }],
    ["positions dropped where a tenth are interpolated", [120, (text, r) => filledIn(text, r), drops], { least: 90 }],
    ["positions dropped where a tenth are held", [120, (text, r) => filledIn(text, r, true), drops], { least: 90 }],
  ];
  for (const [what, how, limit] of rates) yield { what, value: await share(...how), unit: "%", ...limit };

  const held = { lifetime: 0, travel: 0 };
  for (let i = 0; i < 400; i++) {
    const { datasets } = await read(landings({ motors: 40 + i, lifetime: 1.5, speed: 0.8 }, randomFrom(`ends ${i}`)));
    const found = detachment(datasets[0], 0.1, true);
    for (const [name, truth] of Object.entries({ lifetime: 1.5, travel: 1.2 }))
      held[name] += Number(found[name].low < truth && truth < found[name].high) / 4;
  }
  for (const [name, value] of Object.entries(held))
    yield { what: `95% intervals of ${name} that hold the truth, of 400`, value, unit: "%", least: 92 };
}
