import { coefficients } from "./coefficients.js";
import { allSwitches } from "./filters/all-switches.js";
import { independentFilter } from "./filters/independent.js";
import { oneSwitch } from "./filters/one-switch.js";
import { positionsFilter } from "./filters/positions.js";
import { twoSwitches } from "./filters/two-switches.js";
import { hasTable, type Shape } from "./layout.js";
import { pass, totals } from "./pass.js";
import type { Kernel } from "./source.js";
import { bands } from "./table/bands.js";
import { nodes } from "./table/nodes.js";
import { spectra } from "./table/spectra.js";

/**
 * The kernels that turn parameter sets into log-likelihoods, in order. Each reads the rows that those before it wrote.
 */
export interface Kernels {
  readonly coefficients: Kernel;
  readonly table?: { readonly bands: Kernel; readonly spectra: Kernel; readonly nodes: Kernel };
  readonly pass: Kernel;
  readonly totals: Kernel;
}

const DENSITIES = { 1: oneSwitch, 2: twoSwitches, all: allSwitches };

export function kernelsFor(shape: Shape): Kernels {
  const { method } = shape;
  const filter = method === "positions" ? positionsFilter(shape) : independentFilter(shape, DENSITIES[method](shape));
  return {
    coefficients: coefficients(shape),
    table: hasTable(shape) ? { bands: bands(shape), spectra: spectra(shape), nodes: nodes(shape) } : undefined,
    pass: pass(shape, filter),
    totals: totals(shape, filter),
  };
}
