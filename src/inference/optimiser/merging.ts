/** Two climbs have met if on every axis they are within this many standard deviations, and this much of the cube. */
const NEAR = { deviations: 3, cube: 0.1 };

interface Climb {
  /** [k] Where it is. It is empty before its first step. */
  readonly point: number[];
  /** [k] How near another must come. */
  readonly reach: number[];
  value: number;
  /** The number of the climb that it has met, or −1. */
  leader: number;
}

/** Climbs that watch each other. One that meets a higher one would only repeat its steps, so it stops and shares its end. */
export class Merging {
  private readonly climbs: Climb[] = [];

  /** Adds a climb, whose number counts from 0. The result notes where it is, and returns whether it can stop. */
  add(): (point: Float64Array, value: number, curvature: Float64Array) => boolean {
    const own: Climb = { point: [], reach: [], value: -Infinity, leader: -1 };
    this.climbs.push(own);
    return (point, value, curvature) => {
      own.leader = this.climbs.findIndex((other) => other !== own && other.value >= value && reaches(other, point));
      own.value = value;
      for (let i = 0; i < point.length; i++) {
        own.point[i] = point[i];
        own.reach[i] = Math.min(NEAR.cube, NEAR.deviations / Math.sqrt(curvature[i]));
      }
      return own.leader >= 0;
    };
  }

  /** The climb that went on to this one's end. */
  finisherOf(climb: number): number {
    const { leader } = this.climbs[climb];
    return leader < 0 ? climb : this.finisherOf(leader);
  }
}

function reaches({ point, reach, leader }: Climb, other: Float64Array): boolean {
  if (point.length === 0 || leader >= 0) return false;
  for (let i = 0; i < point.length; i++) if (!(Math.abs(point[i] - other[i]) < reach[i])) return false;
  return true;
}
