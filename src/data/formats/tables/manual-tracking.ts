import type { TableFormat } from "../../table/heading.js";

/** `Track n°`, `Slice n°`, `X`, `Y`. The plugin calibrates only `Distance` and `Velocity`: X and Y are pixels. */
export const manualTracking: TableFormat = {
  name: "ImageJ Manual Tracking",
  signature: ["slicen"],
  columns: { track: ["trackn"], frame: ["slicen"], x: ["x"], y: ["y"], z: ["z"] },
  tracked: true,
};
