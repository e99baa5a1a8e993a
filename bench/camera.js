// The camera likelihood: in a sampler, and as the tracks grow.

import { join } from "node:path";
import { beside } from "./baselines.js";
import { timeStudy } from "./measure.js";
import { perIncrement } from "./studies.js";

const SPEC = join(import.meta.dirname, "camera.yaml");

export async function* camera() {
  const study = await beside(() => timeStudy(SPEC));
  yield {
    what: "2 MCMC fits under camera, in the plane: whole process / scalar baseline",
    value: perIncrement(study, 2, 1600) / study.scalar,
    most: 1.5,
  };

  const fit = (tracks) =>
    timeStudy(
      SPEC,
      "data.datasets=1",
      `data.tracks=${tracks}`,
      "data.increments=450",
      "method=optimize",
      "optimize.starts=1",
    );
  const [small, large] = [25, 250].map(fit);
  yield { what: "camera, 250 tracks of 450 / 25 of them: CPU time", value: large.cpu / small.cpu, most: 12 };
  yield { what: "camera, 250 tracks of 450: peak memory", value: large.megabytes, most: 400, unit: " MB" };
}
