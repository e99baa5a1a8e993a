import { coefficients } from "./coefficients.js";
import { allSwitches } from "./filters/all-switches.js";
import { independentFilter } from "./filters/independent.js";
import { oneSwitch } from "./filters/one-switch.js";
import { positionsFilter } from "./filters/positions.js";
import { twoSwitches } from "./filters/two-switches.js";
import { hasTable, type Shape } from "./layout.js";
import { pass, TOTALS_PROGRAM } from "./pass.js";
import type { Program } from "./source.js";
import { bands } from "./table/bands.js";
import { nodes } from "./table/nodes.js";
import { spectra } from "./table/spectra.js";

/**
 * The kernels that turn parameter sets into log-likelihoods, in order. Each reads the rows that those before it wrote.
 */
export interface Programs {
  readonly coefficients: Program;
  readonly table?: { readonly bands: Program; readonly spectra: Program; readonly nodes: Program };
  readonly pass: Program;
  readonly totals: Program;
}

/** Puts data on the device, to stay. */
export const COPY_PROGRAM: Program = {
  buffers: ["values"],
  numbers: [],
  width: 1,
  body: "keep(0, values[this.thread.x]);",
};

const DENSITIES = { 1: oneSwitch, 2: twoSwitches, all: allSwitches };
const known = new Map<string, Programs>();

export function programsFor(shape: Shape): Programs {
  const { method, states, switching } = shape;
  const key = `${method} ${states} ${switching}`;
  const programs = known.get(key) ?? {
    coefficients: coefficients(shape),
    table: hasTable(shape) ? { bands: bands(shape), spectra: spectra(shape), nodes: nodes(shape) } : undefined,
    pass: pass(
      shape,
      method === "positions" ? positionsFilter(shape) : independentFilter(shape, DENSITIES[method](shape)),
    ),
    totals: TOTALS_PROGRAM,
  };
  known.set(key, programs);
  return programs;
}
