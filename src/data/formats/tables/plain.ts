import type { TableFormat } from "../../table/heading.js";

/** vjump's own table, under the names that people tend to give its columns. */
export const plain = {
  name: "plain table",
  signature: [],
  columns: {
    track: [
      "track",
      "trackid",
      "trackn",
      "trackno",
      "tracknumber",
      "particle",
      "particleid",
      "trajectory",
      "trajectoryid",
    ],
    frame: ["frame", "frames", "frameno", "framenumber", "frameindex", "slice"],
    t: ["t", "time", "timestamp"],
    x: ["x", "position", "positionx", "xposition", "posx", "xpos"],
    y: ["y", "positiony", "yposition", "posy", "ypos"],
    z: ["z", "positionz", "zposition", "posz", "zpos"],
    dx: ["dx", "deltax"],
  },
  tracked: false,
} satisfies TableFormat;
