// How often `axis: auto` under the camera likelihood takes the right geometry, on simulated movies.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTracks } from "../dist/src/index.js";
import { AXON, axon, BROWNIAN, cell, movie, ONE_WAY, randomFrom, STILL } from "../scripts/simulate-cells.js";
import { newFolder } from "./tools.js";

const MOVIES = 10;

export async function* axisChoice() {
  const path = join(newFolder(), "movie.csv");
  const axisOf = async (text) => {
    writeFileSync(path, text);
    return (await readTracks(path, { axis: "auto", likelihood: "camera" })).files[0].axis;
  };
  const inAxon = ({ uniform }) => axon({ angle: 360 * uniform(), radius: uniform() < 0.5 ? 1e6 : 30 + 50 * uniform() });
  const kinds = [
    ["path", "runs in an axon", [AXON, ONE_WAY], inAxon],
    ["plane", "runs, diffusion or rest in a cell", [AXON, ONE_WAY, BROWNIAN, STILL], () => cell()],
  ];
  let changed = 0;
  for (const [wanted, what, cargos, layout] of kinds) {
    let [right, count] = [0, 0];
    for (const cargo of cargos) {
      for (const tracks of [5, 10, 20, 60]) {
        for (let i = 0; i < MOVIES; i++) {
          const seed = `${what} ${count++}`;
          const random = randomFrom(`layout ${seed}`);
          const text = movie({ ...cargo, tracks }, layout(random), seed);
          const axis = await axisOf(text);
          right += Number(axis === wanted);
          changed += Number(axis !== (await axisOf(mirrored(text, 2 * Math.PI * random.uniform()))));
        }
      }
    }
    yield { what: `axis auto, ${what}: read as ${wanted}`, value: (100 * right) / count, unit: "%", least: 95 };
  }
  yield { what: "axis auto: choices that change when the movie is turned and mirrored", value: changed, most: 0 };
}

function mirrored(text, angle) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return text.replace(
    /(-?[\d.]+),(-?[\d.]+)$/gm,
    (_, x, y) => `${(c * x + s * y).toFixed(3)},${(s * x - c * y).toFixed(3)}`,
  );
}
