import type { Switches } from "../backend.js";
import { effectiveSigma, type Motion } from "../motion.js";
import { logPeak, setSize, writeSet } from "../single/coefficients.js";
import { chooseGrid, type Grid, LONGEST_STEP, NO_GRID, splineVariance } from "../single/grid.js";
import { isGood, lossBits, SMALLEST_SIGMA, splineError } from "../single/guard.js";
import { HostTable } from "../single/host-table.js";
import { MAX_INDEX } from "./kernels.js";
import type { Placement } from "./pages.js";
import { COARSE, GRID_SIZE } from "./shader.js";

/** The rows that a table needs: a grid's nodes, then the increments outside it. */
interface Rows {
  readonly grid: Grid;
  readonly direct: Float64Array;
}

const rowsByStep = new WeakMap<Placement, Map<number, Rows>>();

/** One query on its way to the device and back. */
export class Task {
  /** Floats that it sends. */
  readonly size: number;
  /** The lengths of the stretches of increments that its threads take. */
  readonly stretches: readonly number[];
  private readonly rows?: Rows;
  private logScales = 0;

  /** @param start π */
  constructor(
    private readonly motion: Motion,
    private readonly start: Float64Array,
    readonly place: Placement,
    private readonly switches: Switches,
  ) {
    const n = start.length;
    this.rows = switches === 1 ? undefined : rowsFor(place, effectiveSigma(motion), switches);
    const table = this.rows ? GRID_SIZE + (this.rows.grid.nodes + this.rows.direct.length) * n * n : 0;
    this.size = setSize(n, !this.rows) + table;
    // A table's direct rows are found by counting from the first increment, so one thread takes them all.
    this.stretches = this.rows ? [place.data.increments.length] : place.stretches;
  }

  /** Shaders promise nothing about infinities, so a set that could overflow is not sent. */
  static inRange(motion: Motion, unit: number): boolean {
    const sigma = effectiveSigma(motion);
    const tame = (velocity: number): boolean => SMALLEST_SIGMA * Math.abs(velocity) * motion.dt <= sigma;
    return sigma >= SMALLEST_SIGMA * unit && sigma * SMALLEST_SIGMA <= unit && motion.velocities.every(tame);
  }

  write(values: Float32Array, offset: number): void {
    const { motion, start, place, rows } = this;
    writeSet(motion, start, place.unit, !rows, { values, offset, stride: 1 });
    if (!rows) return;
    const { grid, direct } = rows;
    const at = offset + setSize(start.length, false);
    values.set([place.unit / grid.step, grid.firstCell, grid.cells, grid.nodes], at);
    const table = new HostTable(motion, start, this.switches);
    const slots = { values, offset: at + GRID_SIZE, stride: 1 };
    if (grid.nodes > 0) table.writeNodes(grid, splineVariance(grid.step), slots);
    this.logScales = direct.reduce((sum, dy, i) => sum + table.writeRow(dy, grid.nodes + i, slots), 0);
  }

  /** The log-likelihood from its threads' results, or nothing if single precision cannot vouch for it. */
  read(results: readonly Float32Array[], first: number): number | undefined {
    const count = this.place.data.increments.length;
    let total = count * logPeak(this.motion) - this.logScales;
    let [risk, lost] = [0, 0];
    for (let i = 0; i < this.stretches.length; i++) {
      const result = results[first + i];
      // A shader that ran has always lost something.
      if (!(Math.abs(result[0]) < MAX_INDEX && result[3] > 0 && result[3] < 1)) return undefined;
      total += COARSE * result[0] + result[1];
      risk += result[2];
      lost += result[3];
    }
    const h = this.rows?.grid.nodes ? this.rows.grid.step / (2 * effectiveSigma(this.motion)) : 0;
    const error = lost + splineError(h, risk, lossBits(this.switches) + Math.log2(lost));
    return isGood(total, error, count) ? total : undefined;
  }
}

/** The step is a power of two, so that the shader and the host put each increment in the same cell. */
function rowsFor(place: Placement, sigma: number, switches: Switches): Rows {
  const { data, unit } = place;
  const step = 2 ** Math.floor(Math.log2(0.8 * LONGEST_STEP * 2 * sigma));
  const known = rowsByStep.get(place) ?? new Map<number, Rows>();
  rowsByStep.set(place, known);
  let rows = known.get(step);
  if (!rows) {
    const countable = (4 * unit) / step < MAX_INDEX;
    const chosen = countable ? chooseGrid(data.increments.slice().sort(), step, 4, switches) : NO_GRID;
    const grid = { ...chosen, step };
    const direct = data.increments.filter((dy) => {
      const cell = Math.floor((Math.fround(dy / unit) * unit) / step) - grid.firstCell;
      return cell < 0 || cell >= grid.cells;
    });
    rows = { grid, direct };
    known.set(step, rows);
  }
  return rows;
}
