import type { TableFormat } from "../../table/heading.js";
import type { Layout } from "../../table/layout.js";
import type { Row } from "../../table/rows.js";
import { isNumber } from "../../text/numbers.js";

/** `time` and `space` are the kymograph's row and column. */
export const kymoButlerCsv: TableFormat = {
  name: "KymoButler CSV",
  signature: ["time", "space"],
  columns: { track: ["trackid"], frame: ["time"], x: ["space"] },
  tracked: true,
};

/** The first Python version writes no header: direction, track, row, column. Each direction counts tracks from 0. */
export function earlyKymoButler(rows: readonly Row[], delimiter: string): Layout | undefined {
  if (!rows.some(({ cells }) => /^(antero|retro)grade$/i.test(cells[0]))) return undefined;
  const first = rows.find(({ cells }) => isNumber(cells[1] ?? "") && isNumber(cells[2] ?? ""));
  if (first?.cells.filter(Boolean).length !== 4) return undefined;
  return {
    format: kymoButlerCsv.name,
    delimiter,
    firstLine: first.line,
    names: ["direction", "track", "time", "space"],
    values: "positions",
    spots: [{ trackPrefix: 0, track: 1, frame: 2, coordinates: [3], value: 3 }],
    warnings: [],
  };
}
