import type { TableFormat } from "../../table/heading.js";

/** The Particle Tracker's table of trajectories. `m0` is the first of its intensity moments. */
export const mosaic: TableFormat = {
  name: "MOSAIC Particle Tracker",
  signature: ["trajectory", "m0"],
  columns: { track: ["trajectory"], frame: ["frame"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};
