import type { TableFormat } from "../../table/heading.js";

/** The spots table. From version 7, three more rows follow these keys: names, short names and units. */
export const trackMateCsv: TableFormat = {
  name: "TrackMate spots CSV",
  signature: ["positionx", "positiont"],
  columns: {
    track: ["trackid"],
    frame: ["frame"],
    t: ["positiont"],
    x: ["positionx"],
    y: ["positiony"],
    z: ["positionz"],
  },
  tracked: true,
};
