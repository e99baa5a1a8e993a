// Tracks in the plane whose motion along their curve is known.

import { Random } from "../../src/model/random.js";

/** The place at a distance along a curve, in µm. */
export type Curve = (along: number) => [x: number, y: number];

export function line(degrees: number): Curve {
  const angle = (degrees * Math.PI) / 180;
  return (along) => [100 + along * Math.cos(angle), 100 + along * Math.sin(angle)];
}

/** It leaves (100, 100) in the given direction, and bends left with a radius of 25 µm. */
export function arc(degrees: number): Curve {
  const angle = (degrees * Math.PI) / 180;
  return (along) => [
    100 + 25 * (Math.sin(angle + along / 25) - Math.sin(angle)),
    100 - 25 * (Math.cos(angle + along / 25) - Math.cos(angle)),
  ];
}

export function scattered(random: Random): Curve {
  const [x, y, angle] = [random.between(0, 40), random.between(0, 40), random.between(0, 2 * Math.PI)];
  const middle = random.between(15, 65);
  return (along) => [x + ((along - middle) / 2) * Math.cos(angle), y + ((along - middle) / 2) * Math.sin(angle)];
}

export const SIGMA = 0.05;

/** Cargo that runs at +0.3 or −0.2 µm a frame, or pauses, and starts 15 to 65 µm along its curve. */
export function lay(
  curveOf: (track: number, random: Random) => Curve,
  { tracks = 40, frames = 50, steps = [0.3, -0.2, 0] } = {},
): { text: string; truth: number[] } {
  const random = new Random("plane");
  const [rows, truth]: [string[], number[]] = [["track,frame,x,y"], []];
  for (let track = 0; track < tracks; track++) {
    const curve = curveOf(track, random);
    let [along, step] = [random.between(15, 65), 0];
    for (let frame = 0; frame < frames; frame++) {
      if (frame % 10 === 1) step = steps[Math.floor(random.between(0, steps.length))];
      if (frame > 0) truth.push(step);
      along += step;
      rows.push([track, frame, ...curve(along).map((value) => (value + SIGMA * random.normal()).toFixed(4))].join());
    }
  }
  return { text: rows.join("\n"), truth };
}

/** The measured motion over the true: 1 where speeds and directions are right. */
export function gain(increments: readonly number[], truth: readonly number[]): number {
  return truth.reduce((sum, dx, i) => sum + dx * increments[i], 0) / truth.reduce((sum, dx) => sum + dx * dx, 0);
}
