import type { Point } from "../options.js";
import { advance, direction, distance } from "./points.js";

/** Where a point lies beside a path. */
export interface Location {
  /** The nearest vertex. */
  readonly vertex: number;
  /** The distance along the path from its start. */
  readonly along: number;
  /** The distance from the path. */
  readonly aside: number;
}

/** A curve in the plane, as evenly spaced vertices. Beyond its ends it goes straight on. */
export class Path {
  readonly vertices: readonly Point[];
  readonly length: number;
  private readonly spacing: number;
  private readonly tangents: readonly Point[];

  /** @param corners two or more, spaced in any way */
  constructor(corners: readonly Point[], size = corners.length) {
    const reached = [0];
    for (let i = 1; i < corners.length; i++) reached.push(reached[i - 1] + distance(corners[i - 1], corners[i]));
    this.length = reached[corners.length - 1];
    this.spacing = this.length / (size - 1);
    let side = 0;
    this.vertices = Array.from({ length: size }, (_, i) => {
      while (side + 2 < corners.length && reached[side + 1] < i * this.spacing) side++;
      return advance(corners[side], direction(corners[side], corners[side + 1]), i * this.spacing - reached[side]);
    });
    this.tangents = this.vertices.map((_, i, all) =>
      direction(all[Math.max(i - 1, 0)], all[Math.min(i + 1, size - 1)]),
    );
  }

  reversed(): Path {
    return new Path(this.vertices.toReversed());
  }

  /** @param near a vertex to walk from, so that a track cannot hop between two arms of the path */
  locate(point: Point, near?: number): Location {
    const vertex = near === undefined ? this.nearestVertex(point) : this.walk(point, near);
    const [dx, dy] = [point[0] - this.vertices[vertex][0], point[1] - this.vertices[vertex][1]];
    const [tx, ty] = this.tangents[vertex];
    return { vertex, along: vertex * this.spacing + dx * tx + dy * ty, aside: Math.abs(dx * ty - dy * tx) };
  }

  /** A unit vector, which turns smoothly between the vertices. */
  tangentAt(along: number): Point {
    const [i, share] = this.between(along);
    const [a, b] = [this.tangents[i], this.tangents[i + 1]];
    return direction([0, 0], [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
  }

  pointAt(along: number): Point {
    const [i, share] = this.between(along);
    return advance(this.vertices[i], direction(this.vertices[i], this.vertices[i + 1]), share * this.spacing);
  }

  /** The angle in degrees through which the path turns between two distances along it, left and right together. */
  turning(from: number, to: number): number {
    let radians = 0;
    for (let i = this.between(from)[0]; i <= this.between(to)[0]; i++) {
      const [a, b] = [this.tangents[i], this.tangents[i + 1]];
      radians += Math.abs(Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]));
    }
    return (radians * 180) / Math.PI;
  }

  /** The vertex before a distance along the path, and the share of the way to the next. */
  private between(along: number): [vertex: number, share: number] {
    const place = Math.min(Math.max(along / this.spacing || 0, 0), this.vertices.length - 1);
    const vertex = Math.min(Math.floor(place), this.vertices.length - 2);
    return [vertex, place - vertex];
  }

  private nearestVertex(point: Point): number {
    let [nearest, least] = [0, Number.POSITIVE_INFINITY];
    for (let i = 0; i < this.vertices.length; i++) {
      const gap = distance(point, this.vertices[i]);
      if (gap >= least) continue;
      nearest = i;
      least = gap;
    }
    return nearest;
  }

  private walk(point: Point, from: number): number {
    const gap = (i: number): number => (this.vertices[i] ? distance(point, this.vertices[i]) : Infinity);
    const step = gap(from + 1) < gap(from) ? 1 : -1;
    let vertex = from;
    while (gap(vertex + step) < gap(vertex)) vertex += step;
    return vertex;
  }
}
