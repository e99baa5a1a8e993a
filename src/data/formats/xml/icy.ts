import { counted } from "../../../common/words.js";
import { labelled, Spots } from "../../tracks/spots.js";
import { Attributes, type XmlFormat } from "../../xml/format.js";

interface Track {
  readonly id: string;
  readonly group: number;
  readonly detections: { line: number; frame: number; position: readonly number[] }[];
}

type Link = readonly [from: Track, to: Track];

/** The `type` of a detection that the tracker filled in. */
const VIRTUAL = 2;

/** Icy's Track Manager: groups of tracks, and links from the end of one track to the start of another. */
export const icy: XmlFormat = (place, options) => {
  const read = new Attributes(place, options);
  const tracks: Track[] = [];
  const links: (readonly [from: string, to: string])[] = [];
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
      const known = links.flatMap(([a, b]): Link[] => {
        const [from, to] = [byId.get(a), byId.get(b)];
        return from && to ? [[from, to]] : [];
      });
      const next = continuations(known);
      const continued = new Set(next.values());

      const spots = new Spots(place);
      for (const first of tracks.filter((track) => !continued.has(track))) {
        const name = labelled([String(first.group)], first.id);
        for (let track: Track | undefined = first; track; track = next.get(track)) {
          for (const { line, frame, position } of track.detections) spots.addWhole(name, line, frame, position);
        }
      }
      const warnings = [
        virtual > 0 && `left out ${counted(virtual, "virtual detection")}, which the tracker filled in.`,
        known.length > next.size && "tracks split or merge. The links between their branches are left out.",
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

/** The links that neither split nor merge, and go forward in time. Each makes one track of two. */
function continuations(links: readonly Link[]): Map<Track, Track> {
  const [leaving, arriving] = [new Map<Track, number>(), new Map<Track, number>()];
  for (const [from, to] of links) {
    leaving.set(from, (leaving.get(from) ?? 0) + 1);
    arriving.set(to, (arriving.get(to) ?? 0) + 1);
  }
  const framesOf = ({ detections }: Track): number[] => detections.map(({ frame }) => frame).sort((a, b) => a - b);
  const isLater = ([from, to]: Link): boolean => (framesOf(from).at(-1) ?? Number.NaN) < framesOf(to)[0];
  return new Map(links.filter((link) => leaving.get(link[0]) === 1 && arriving.get(link[1]) === 1 && isLater(link)));
}
