import type { TableFormat } from "../../table/heading.js";

/** MTrackJ's table of points. It has no frames: `PID` counts on across a gap, and only `t` shows one. */
export const mTrackJPoints: TableFormat = {
  name: "MTrackJ points",
  signature: ["tid", "pid"],
  columns: { track: ["tid"], t: ["t"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};
