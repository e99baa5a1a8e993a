import { Spots } from "../../tracks/spots.js";
import { unitOf } from "../../units.js";
import type { XmlElement } from "../../xml/elements.js";
import { Attributes, type XmlFormat } from "../../xml/format.js";

/** Each `<particle>` is a track of `<detection t x y z>`, where `t` is the frame. They have no names, and count from 0. */
function particles(format: string): XmlFormat {
  return (place, options) => {
    const spots = new Spots(place);
    const read = new Attributes(place, options);
    let root: XmlElement | undefined;
    let [track, untrackedSpots] = [-1, 0];
    return {
      take(element) {
        root ??= element;
        if (element.name === "particle") track++;
        if (element.name !== "detection") return;
        if (element.parent !== "particle") untrackedSpots++;
        else spots.addWhole(String(track), element.line, read.frame(element, "t"), read.position(element));
      },
      finish: () => ({
        format,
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
}

/** TrackMate's "Export tracks to XML file". */
export const trackMateTracks = particles("TrackMate tracks XML");

/** The format of the 2012 particle tracking challenge, which states no units. */
export const isbiChallenge = particles("ISBI challenge XML");
