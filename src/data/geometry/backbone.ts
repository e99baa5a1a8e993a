// A first guess at the curve through some points, which needs no assumption about its shape or direction.

import { median } from "../../common/statistics.js";
import type { Point } from "../options.js";
import { distance, medianPoint } from "./points.js";

interface Cluster {
  readonly centre: Point;
  readonly size: number;
}

/** A cluster this much smaller than most is taken for debris. */
const SMALL = 0.15;

/** Clusters the points, joins the clusters in a minimum spanning tree, and follows its chain with the most points. */
export function backboneOf(points: readonly Point[], radius: number): Point[] {
  const all = clustersOf(points, radius);
  const usual = median(all.flatMap(({ size }) => Array.from({ length: size }, () => size)));
  const clusters = all.filter(({ size }) => size >= SMALL * usual);
  const neighbours = spanningTree(clusters.map(({ centre }) => centre));

  const heaviestFrom = (node: number, parent?: number): { chain: number[]; size: number } => {
    const best = neighbours[node]
      .filter((next) => next !== parent)
      .map((next) => heaviestFrom(next, node))
      .reduce((a, b) => (b.size > a.size ? b : a), { chain: [], size: 0 });
    return { chain: [...best.chain, node], size: best.size + clusters[node].size };
  };
  // In a tree, the heaviest chain from any node ends where the heaviest of all starts.
  const [end] = heaviestFrom(0).chain;
  return heaviestFrom(end).chain.map((node) => clusters[node].centre);
}

function clustersOf(points: readonly Point[], radius: number): Cluster[] {
  const seeds: Point[] = [];
  for (const point of points) if (seeds.every((seed) => distance(seed, point) > radius)) seeds.push(point);
  const members = seeds.map((): Point[] => []);
  for (const point of points) {
    const gaps = seeds.map((seed) => distance(seed, point));
    members[gaps.indexOf(Math.min(...gaps))].push(point);
  }
  return members.map((near) => ({ centre: medianPoint(near), size: near.length }));
}

/** Prim's algorithm. Returns each node's neighbours. */
function spanningTree(nodes: readonly Point[]): number[][] {
  const neighbours = nodes.map((): number[] => []);
  let outside = nodes.map((node, i) => ({ node: i, nearest: 0, gap: distance(node, nodes[0]) })).slice(1);
  while (outside.length > 0) {
    const { node: joined, nearest } = outside.reduce((a, b) => (b.gap < a.gap ? b : a));
    neighbours[joined].push(nearest);
    neighbours[nearest].push(joined);
    outside = outside.flatMap((other) => {
      const gap = distance(nodes[other.node], nodes[joined]);
      return other.node === joined ? [] : gap < other.gap ? { node: other.node, nearest: joined, gap } : other;
    });
  }
  return neighbours;
}
