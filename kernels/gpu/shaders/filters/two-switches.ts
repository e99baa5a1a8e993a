import { FREE_BITS } from "../../../single/layout.js";
import { GRID, type Shape } from "../layout.js";
import { eachPair, ofSet, range, sum } from "../source.js";
import type { DensitySource } from "./independent.js";

/**
 * G with up to two switches, by a cubic B-spline through a table that the host made (host-rows.ts). An increment
 * outside the table's grid takes the next row after the nodes.
 */
export function twoSwitches({ states: n }: Shape): DensitySource {
  const taps = (entry: number): string => sum(range(4), (k) => `w${k} * nodes[row + ${k} * stride + ${entry}]`);
  return {
    buffers: ["nodes"],
    carried: ["directRows"],
    constants: `
      const grid = ${ofSet("firstNode")};
      const cellTicks = nodes[grid + ${GRID.cell}];
      const firstCell = nodes[grid + ${GRID.firstCell}];
      const cells = nodes[grid + ${GRID.cells}];
      const nodeCount = nodes[grid + ${GRID.nodes}];
      const logScale = 0;`,
    step: `
      const cell = Math.floor((whole + 0.5) / cellTicks);
      const t = difference(whole, rest, cell * cellTicks, 0) / cellTicks;
      const r = 1 - t;
      let index = cell - firstCell;
      let stride = ${n * n};
      let w0 = (r * r * r) / 6;
      let w1 = 2 / 3 - t * t * (1 - t / 2);
      let w2 = 2 / 3 - r * r * (1 - r / 2);
      let w3 = (t * t * t) / 6;
      if (index < 0 || index >= cells) {
        index = nodeCount + directRows;
        directRows += 1;
        stride = 0; w0 = 1; w1 = 0; w2 = 0; w3 = 0;
      }
      const row = grid + ${GRID.size} + index * ${n * n};
      ${eachPair(range(n), (s, u, entry) => `const G${s}_${u} = ${taps(entry)};`)}`,
    after: `
      const surprise = Math.max(0, logDensity * (${-Math.LOG2E}) - ${FREE_BITS});
      risk += surprise * surprise;`,
  };
}
