import { InputError } from "../../../common/errors.js";
import { counted, printable } from "../../../common/words.js";
import { naturalOrder } from "../../order.js";
import { Spots } from "../../tracks/spots.js";
import { unitOf } from "../../units.js";
import type { XmlElement } from "../../xml/elements.js";
import { Attributes, type XmlFormat } from "../../xml/format.js";
import { chainsOf, type Link } from "./links.js";

interface Spot {
  readonly id: number;
  readonly line: number;
  readonly frame: number;
  readonly position: readonly number[];
  readonly visible: boolean;
}

/** A saved session: every spot, the links of every track, and which tracks passed the user's filters. */
export const trackMateSession: XmlFormat = (place, options) => {
  const read = new Attributes(place, options);
  const all = new Map<number, Spot>();
  const tracks = new Map<string, Link<Spot>[]>();
  let links: Link<Spot>[] = [];
  let kept: Set<string> | undefined;
  let units: XmlElement["attributes"] = {};
  let frameInterval: number | undefined;

  function addSpot(element: XmlElement): void {
    const { line, attributes } = element;
    const id = read.number(element, "ID");
    if (all.has(id)) throw new InputError(`${place}:${line}`, `a second spot has the ID ${id}.`);
    const position = read.position(element, (coordinate) => `POSITION_${coordinate.toUpperCase()}`);
    const visible = Number(attributes.visibility ?? 1) !== 0;
    all.set(id, { id, line, frame: read.frame(element, "FRAME"), position, visible });
  }

  function addLink(element: XmlElement): void {
    const [a, b] = ["SPOT_SOURCE_ID", "SPOT_TARGET_ID"].map((key) => {
      const spot = all.get(read.number(element, key));
      if (spot) return spot;
      throw new InputError(
        `${place}:${element.line}`,
        `no spot has the ID ${read.number(element, key)} that ${key} gives.`,
      );
    });
    // A link that was drawn by hand may point back in time.
    links.push(a.frame <= b.frame ? [a, b] : [b, a]);
  }

  return {
    take(element) {
      const { name, parent } = element;
      if (name === "model") units = element.attributes;
      else if (name === "imagedata") frameInterval = read.optionalNumber(element, "timeinterval");
      else if (name === "spot" && parent === "spotsinframe") addSpot(element);
      else if (name === "edge" && parent === "track") addLink(element);
      else if (name === "filteredtracks") kept = new Set();
      else if (name === "trackid") kept?.add(String(read.number(element, "TRACK_ID")));
      else if (name === "track") {
        const id = String(read.number(element, "TRACK_ID"));
        links = tracks.get(id) ?? [];
        tracks.set(id, links);
      }
    },

    finish() {
      const spots = new Spots(place);
      const used = new Set<Spot>();
      const branched: string[] = [];
      for (const [id, trackLinks] of tracks) {
        if (kept && !kept.has(id)) continue;
        const branches = branchesOf(trackLinks);
        if (branches.length > 1) branched.push(id);
        for (const [number, branch] of branches.entries()) {
          for (const spot of branch) {
            used.add(spot);
            spots.addWhole(branches.length > 1 ? `${id}.${number + 1}` : id, spot.line, spot.frame, spot.position);
          }
        }
      }
      return {
        format: "TrackMate session XML",
        values: "positions",
        spots,
        untrackedSpots: [...all.values()].filter((spot) => spot.visible && !used.has(spot)).length,
        spaceUnit: unitOf(units.spatialunits),
        timeUnit: unitOf(units.timeunits),
        frameInterval,
        warnings: branched
          .sort(naturalOrder)
          .slice(0, 1)
          .map(
            (id) =>
              `splits or merges were found in ${counted(branched.length, "track")}. Each branch is read as a track ` +
              `of its own, such as ${printable(id)}.1, and the links between branches are left out.`,
          ),
      };
    },
  };
};

/** The stretches of a track between its splits and merges, earliest first. */
function branchesOf(links: readonly Link<Spot>[]): Spot[][] {
  const chains = chainsOf([...new Set(links.flat())], links, ([a, b]) => a.frame < b.frame);
  return chains.sort(([a], [b]) => a.frame - b.frame || a.id - b.id);
}
