import { coordinatesOf, Spots } from "../tracks/spots.js";
import { unitOf } from "../units.js";
import type { XmlElement } from "../xml/elements.js";
import { Attributes, type XmlFormat } from "../xml/format.js";

/** "Export tracks to XML file". A detection's `t` is its frame. Tracks have no names, and are numbered from 0. */
export const trackMateTracks: XmlFormat = (place, options) => {
  const axes = coordinatesOf(options.axis);
  const spots = new Spots(place, axes.length);
  const read = new Attributes(place, options.decimal);
  let root: XmlElement | undefined;
  let [track, untrackedSpots] = [-1, 0];
  return {
    take(element) {
      root ??= element;
      if (element.name === "particle") track++;
      if (element.name !== "detection") return;
      if (element.parent !== "particle") {
        untrackedSpots++;
        return;
      }
      spots.add(String(track), element.line);
      spots.frames.push(read.frame(element, "t"));
      for (const [i, axis] of axes.entries()) spots.coordinates[i].push(read.number(element, axis));
    },
    finish: () => ({
      format: "TrackMate tracks XML",
      values: "positions",
      spots,
      untrackedSpots,
      spaceUnit: unitOf(root?.attributes.spaceunits),
      timeUnit: unitOf(root?.attributes.timeunits),
      frameInterval: root && read.optionalNumber(root, "frameInterval"),
      warnings: [],
    }),
  };
};
