import type { TableFormat } from "../../table/heading.js";

/** The data frame of `locate`, to which `link` adds `particle`. Saved with its index, it may have `frame` twice. */
export const trackpy: TableFormat = {
  name: "trackpy",
  signature: ["mass", "ep"],
  columns: { track: ["particle"], frame: ["frame"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};
