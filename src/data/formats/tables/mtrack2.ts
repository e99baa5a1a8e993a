import type { TableFormat } from "../../table/heading.js";

/**
 * MTrack2, and wrMTrck's raw table: `Frame`, and then `X1`, `Y1` and `Flag1` for each track. Past 75 tracks, a line
 * `Tracks 76 to n` starts the same columns again. A table of lengths may come last.
 */
export const mTrack2: TableFormat = {
  name: "MTrack2 or wrMTrck",
  signature: ["frame", "x1", "flag1"],
  columns: { frame: ["frame"], x: ["x"], y: ["y"] },
  tracked: false,
  section(cells) {
    if (!/^track/i.test(cells[0])) return undefined;
    const first = /^tracks (\d{1,9}) to \d+/i.exec(cells.join(" "))?.[1];
    if (first) return { firstTrack: Number(first) };
    return /^length/i.test(cells[1] ?? "") ? "end" : undefined;
  },
};
