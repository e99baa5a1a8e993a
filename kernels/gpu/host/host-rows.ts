import { ascending } from "../../arrays.js";
import { effectiveSigma, type Motion } from "../../motion.js";
import { logPeak } from "../../single/coefficients.js";
import { chooseGrid, type Grid, LONGEST_STEP, NO_GRID, splineVariance } from "../../single/grid.js";
import { lossBits, splineError } from "../../single/guard.js";
import { HostTable } from "../../single/host-table.js";
import { GRID } from "../shaders/layout.js";
import type { Placement } from "./placement.js";

/** A cell has at least this many ticks, so that an increment's whole ticks put it in the right one, or very nearly. */
const FEWEST_TICKS = 256;
/** The shader multiplies a cell's ticks by its number, and takes that for a 32-bit integer. */
const MOST_TICKS = 2 ** 28;

/** The rows that a table needs: a grid's nodes, then the increments outside it. */
interface Layout {
  readonly grid: Grid;
  readonly direct: Float64Array;
}

const layouts = new WeakMap<Placement, Map<number, Layout>>();

/** The table of G for `switches: 2`, which is the one choice whose tables the host makes. */
export class HostRows {
  readonly values: Float32Array;
  /** What to add to the device's log-likelihood, for the factors that were taken out of the rows. */
  readonly offset: number;
  /** The grid's step, in units of 2σ. */
  private readonly step: number;

  /** @param start π */
  constructor(motion: Motion, start: Float64Array, place: Placement) {
    const sigma = effectiveSigma(motion);
    const { grid, direct } = layoutFor(place, sigma);
    const values = new Float32Array(GRID.size + (grid.nodes + direct.length) * start.length ** 2);
    values[GRID.cell] = grid.nodes > 0 ? grid.step / place.tick : FEWEST_TICKS;
    values[GRID.firstCell] = grid.firstCell;
    values[GRID.cells] = grid.cells;
    values[GRID.nodes] = grid.nodes;

    const table = new HostTable(motion, start, 2);
    const slots = { values, offset: GRID.size, stride: 1 };
    if (grid.nodes > 0) table.writeNodes(grid, splineVariance(grid.step), slots);
    const logScales = direct.reduce((sum, dy, i) => sum + table.writeRow(dy, grid.nodes + i, slots), 0);
    this.values = values;
    this.offset = place.data.increments.length * logPeak(motion) - logScales;
    this.step = grid.nodes > 0 ? grid.step / (2 * sigma) : 0;
  }

  /** What the spline adds to the error in the log-likelihood, from the pass's `risk` and its own `error`. */
  splineError(risk: number, error: number): number {
    return splineError(this.step, risk, lossBits(2) + Math.log2(error));
  }
}

/** The step is a power of two, so that the shader and the host put each increment in the same cell. */
function layoutFor(place: Placement, sigma: number): Layout {
  const { data, tick } = place;
  const step = 2 ** Math.floor(Math.log2(0.8 * LONGEST_STEP * 2 * sigma));
  const known = layouts.get(place) ?? new Map<number, Layout>();
  layouts.set(place, known);
  let layout = known.get(step);
  if (!layout) {
    const countable = step >= FEWEST_TICKS * tick && step <= MOST_TICKS * tick;
    const grid = countable ? chooseGrid(ascending(data.increments), step, 4, 2) : NO_GRID;
    const direct = data.increments.filter((dy) => {
      const cell = Math.floor((Math.round(dy / tick) * tick) / step) - grid.firstCell;
      return cell < 0 || cell >= grid.cells;
    });
    layout = { grid, direct };
    known.set(step, layout);
  }
  return layout;
}
