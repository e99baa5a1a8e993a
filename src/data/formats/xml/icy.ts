import { counted } from "../../../common/words.js";
import { labelled, Spots } from "../../tracks/spots.js";
import { Attributes, type XmlFormat } from "../../xml/format.js";
import { chainsOf, type Link } from "./links.js";

interface Track {
  readonly id: string;
  readonly group: number;
  readonly detections: { line: number; frame: number; position: readonly number[] }[];
}

/** The `type` of a detection that the tracker filled in. */
const VIRTUAL = 2;

/** Icy's Track Manager: groups of tracks, and links from the end of one track to the start of another. */
export const icy: XmlFormat = (place, options) => {
  const read = new Attributes(place, options);
  const tracks: Track[] = [];
  const links: Link<string>[] = [];
  let [group, virtual, untrackedSpots] = [0, 0, 0];
  return {
    take(element) {
      const { name, parent, attributes, line } = element;
      if (name === "trackgroup") group++;
      else if (name === "track") tracks.push({ id: attributes.id || String(tracks.length), group, detections: [] });
      else if (name === "link") links.push([read.text(element, "from"), read.text(element, "to")]);
      else if (name !== "detection") return;
      else if (parent !== "track") untrackedSpots++;
      else if (read.optionalNumber(element, "type") === VIRTUAL) virtual++;
      else tracks.at(-1)?.detections.push({ line, frame: read.frame(element, "t"), position: read.position(element) });
    },

    finish() {
      const byId = new Map<string, Track | undefined>();
      // A link cannot say which of two tracks with one ID it means.
      for (const track of tracks) byId.set(track.id, byId.has(track.id) ? undefined : track);
      const known = links.flatMap(([a, b]): Link<Track>[] => {
        const [from, to] = [byId.get(a), byId.get(b)];
        return from && to ? [[from, to]] : [];
      });
      const chains = chainsOf(tracks, known, isLater);
      const spots = new Spots(place);
      for (const chain of chains) {
        const name = labelled([String(chain[0].group)], chain[0].id);
        for (const { line, frame, position } of chain.flatMap(({ detections }) => detections))
          spots.addWhole(name, line, frame, position);
      }
      const warnings = [
        virtual > 0 && `left out ${counted(virtual, "virtual detection")}, which the tracker filled in.`,
        known.length > tracks.length - chains.length &&
          "tracks split or merge. The links between their branches are left out.",
      ];
      return {
        format: "Icy tracks XML",
        values: "positions",
        spots,
        untrackedSpots,
        labels: [{ name: "trackgroup", kind: "cluster" }],
        spaceUnit: "pixel",
        warnings: warnings.filter((warning) => typeof warning === "string"),
      };
    },
  };
};

function isLater([from, to]: Link<Track>): boolean {
  const framesOf = ({ detections }: Track): number[] => detections.map(({ frame }) => frame).sort((a, b) => a - b);
  return (framesOf(from).at(-1) ?? Number.NaN) < framesOf(to)[0];
}
