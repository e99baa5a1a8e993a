import type { TableFormat } from "../../table/heading.js";
import { plain } from "./plain.js";

/** The text export: a block for each molecule or filament. A filament's block is followed by its shape in each frame. */
export const fiesta: TableFormat = {
  name: "FIESTA text export",
  signature: ["frame", "xposition", "distancetoorigin"],
  columns: plain.columns,
  tracked: false,
  hasTrackInEachBlock: true,
  startsAside: ([title, ...rest]) => (rest.some(Boolean) ? undefined : /^tracking details$/i.test(title)),
};
