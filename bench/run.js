// `npm run bench [-- PART…]`: every speed figure, beside its target. docs/performance.md explains them.

import { cpus } from "node:os";
import { chosenParts, showFigure } from "../scripts/figures.js";
import { analyse, analyseExample } from "./analyse.js";
import { camera } from "./camera.js";
import { gpu, gpuBatches } from "./gpu.js";
import { figure5, importance } from "./importance.js";
import { kernel, shapes } from "./kernel.js";
import { page } from "./page.js";
import { positions, smallSigma } from "./positions.js";
import { allSwitches, large, mcmc, optimiser, scaling } from "./studies.js";

const parts = chosenParts({
  kernel,
  shapes,
  mcmc,
  importance,
  figure5,
  optimiser,
  allSwitches,
  positions,
  smallSigma,
  camera,
  analyse,
  analyseExample,
  scaling,
  large,
  page,
  gpu,
  gpuBatches,
});
console.log(`${cpus()[0]?.model}, ${cpus().length} processors, Node ${process.versions.node}`);
for (const part of parts) for await (const figure of part()) showFigure(figure);
