/** Two climbs have met if on every axis they are within this many standard deviations, and this much of the cube. */
const NEAR = { deviations: 3, cube: 0.1 };

interface Climb {
  point: ArrayLike<number>;
  /** [k] How near another must come. */
  reach: number[];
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
      const reaches = ({ point: there, reach }: Climb): boolean =>
        reach.every((far, i) => Math.abs(there[i] - point[i]) < far);
      own.leader = this.climbs.findIndex(
        (other) => other !== own && other.leader < 0 && other.value >= value && reaches(other),
      );
      [own.point, own.value] = [point, value];
      own.reach = Array.from(curvature, (bend) => Math.min(NEAR.cube, NEAR.deviations / Math.sqrt(bend)));
      return own.leader >= 0;
    };
  }

  /** The climb that went on to this one's end. */
  finisherOf(climb: number): number {
    const { leader } = this.climbs[climb];
    return leader < 0 ? climb : this.finisherOf(leader);
  }
}
