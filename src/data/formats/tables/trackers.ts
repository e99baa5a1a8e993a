// The programs whose tables are known by their headings alone.

import type { TableFormat } from "../../table/heading.js";
import { plain } from "./plain.js";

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
  otherwise: { t: ["birth"] },
};

/** The Particle Tracker's table of trajectories. `m0` is the first of its intensity moments. */
export const mosaic: TableFormat = {
  name: "MOSAIC Particle Tracker",
  signature: ["trajectory", "m0"],
  columns: { track: ["trajectory"], frame: ["frame"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};

/** `Track n°`, `Slice n°`, `X`, `Y`. The plugin calibrates only `Distance` and `Velocity`: X and Y are pixels. */
export const manualTracking: TableFormat = {
  name: "ImageJ Manual Tracking",
  signature: ["slicen"],
  columns: { track: ["trackn"], frame: ["slicen"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};

/** The data frame of `locate`, to which `link` adds `particle`. Saved with its index, it may have `frame` twice. */
export const trackpy: TableFormat = {
  name: "trackpy",
  signature: ["mass", "ep"],
  columns: { track: ["particle"], frame: ["frame"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};

/** MTrackJ's table of points. It has no frames: `PID` counts on across a gap, and only `t` shows one. */
export const mTrackJPoints: TableFormat = {
  name: "MTrackJ points",
  signature: ["tid", "pid"],
  columns: { track: ["tid"], t: ["t"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};

/** `t` is the frame. A table that also names a track or a frame is not btrack's own. */
export const btrack: TableFormat = {
  name: "btrack",
  signature: ["id", "t", "x", /^(parent|root|dummy)$/],
  never: [...plain.columns.track, ...plain.columns.frame],
  columns: { track: ["id"], frame: ["t"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
  filledColumn: "dummy",
};
