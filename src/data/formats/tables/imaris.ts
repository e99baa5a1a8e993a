import type { TableFormat } from "../../table/heading.js";

/**
 * The Position statistic. Its `Time` counts frames from 1, and older versions call the track `Parent`. Some exports
 * have only the times at which each spot's frame starts and ends, `Birth [s]` and `Death [s]`.
 */
export const imaris: TableFormat = {
  name: "Imaris positions",
  signature: ["positionx", "unit"],
  columns: {
    track: ["trackid", "parent"],
    frame: ["time", "timeindex"],
    x: ["positionx"],
    y: ["positiony"],
    z: ["positionz"],
  },
  tracked: true,
  unitColumn: "unit",
  timeIfNoOther: "birth",
};
