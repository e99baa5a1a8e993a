import type { TableFormat } from "../../table/heading.js";

// A heading may start with the objects' name, and one of TrackObjects ends in the module's distance, as in `Label_50`.
const LABEL = /trackobjectslabel\d*$/;
const MOVIE = /^groupnumber$|metadata(plate|well|site|series|position|field|movie)$/;

/** A table of objects after TrackObjects. `ObjectNumber` changes from frame to frame, and is no track. */
export const cellProfiler: TableFormat = {
  name: "CellProfiler",
  signature: ["imagenumber", LABEL],
  columns: {
    track: [LABEL],
    frame: ["imagenumber"],
    x: [/locationcenterx$/],
    y: [/locationcentery$/],
    z: [/locationcenterz$/],
  },
  otherwise: { x: [/areashapecenterx$/], y: [/areashapecentery$/] },
  tracked: true,
  // Images are numbered on from one movie to the next, but labels start again.
  parentColumn: /trackobjectsparentobjectnumber\d*$/,
  labelKind: (key) => (MOVIE.test(key) ? "movie" : /^(imagenumber|groupindex)$/.test(key) ? null : undefined),
};
