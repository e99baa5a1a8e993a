// How often `vjump analyse` finds transport where there is none, and how faint a transport it does find. Lengths are in
// position errors and times in frames. The motions are written out here, and most are not among the product's models.

import { hasRuns } from "../../dist/src/analysis/candidates.js";
import { randomFrom } from "../../scripts/simulate-cells.js";
import { kindIn } from "./in-process.js";

const [FILES, SLICES, FRAMES] = [200, 4, 2000];

/** Each makes a track's true motion: a function from a time to the step along both axes in it. */
const diffusing =
  (size, { normal }) =>
  (time) =>
    [0, 1].map(() => size * Math.sqrt(time) * normal());

/** Held by springs, each of which relaxes in its own time. Several make a motion that turns back at every scale. */
function tethered(size, relaxations, { normal }) {
  const reach = (frames) =>
    (size * frames ** (relaxations.length > 1 ? 0.25 : 0.5)) / Math.sqrt(2 * relaxations.length);
  const places = [0, 1].map(() => relaxations.map((frames) => reach(frames) * normal()));
  return (time) =>
    places.map((springs) =>
      relaxations.reduce((step, frames, i) => {
        const kept = Math.exp(-time / frames);
        const move = (kept - 1) * springs[i] + reach(frames) * Math.sqrt(1 - kept ** 2) * normal();
        springs[i] += move;
        return step + move;
      }, 0),
    );
}

/** Switches between two motions, of these mean durations. Each is made afresh when it begins. */
function alternating(makers, durations, { uniform }) {
  let state = Number(uniform() * (durations[0] + durations[1]) > durations[0]);
  let move = makers[state]();
  return (time) => {
    if (uniform() < time / durations[state]) {
      state = 1 - state;
      move = makers[state]();
    }
    return move(time);
  };
}

/** From a file's random settings, the motion of each track and what the camera does to it. */
const WITHOUT_TRANSPORT = {
  blurred: ({ size, random }) => ({ motion: () => diffusing(size, random), isBlurred: true }),
  confined: ({ size, between, random }) => {
    const frames = between(2, 30);
    return { motion: () => tethered(size, [frames], random) };
  },
  "anti-persistent": ({ size, random }) => ({ motion: () => tethered(size, [0.5, 2, 8, 32, 128, 512], random) }),
  "with heavy-tailed noise": ({ size, random }) => {
    const { normal } = random;
    // Student's t with three degrees of freedom, one scale serving both axes.
    return {
      motion: () => diffusing(size, random),
      error: () => Math.sqrt(3) / Math.hypot(normal(), normal(), normal()),
    };
  },
  "in whole pixels": ({ size, between, random }) => ({ motion: () => diffusing(size, random), pixel: between(1, 5) }),
  "with two rates of diffusion": ({ size, between, random }) => {
    const [sizes, durations] = [
      [size, size * between(2, 8)],
      [between(5, 100), between(3, 50)],
    ];
    return {
      motion: () =>
        alternating(
          sizes.map((one) => () => diffusing(one, random)),
          durations,
          random,
        ),
    };
  },
};

function movie({ motion, isBlurred, error = () => 1, pixel = 0.001 }, { frames, isPlanar, random }) {
  const rows = [isPlanar ? "track,frame,x,y" : "track,frame,x"];
  for (let track = 0; track < FRAMES / frames; track++) {
    const [move, place] = [motion(), [0, 1].map(() => 1000 * random.uniform())];
    for (let frame = 0; frame < frames; frame++) {
      const mean = [0, 0];
      for (let slice = 0; slice < SLICES; slice++) {
        for (const [axis, step] of move(1 / SLICES).entries()) {
          mean[axis] += (place[axis] + step / 2) / SLICES;
          place[axis] += step;
        }
      }
      const sd = error();
      const seen = (isBlurred ? mean : place).map((x) =>
        (Math.round((x + sd * random.normal()) / pixel) * pixel).toFixed(3),
      );
      rows.push([track, frame, ...seen.slice(0, isPlanar ? 2 : 1)].join());
    }
  }
  return `${rows.join("\n")}\n`;
}

/** @param seed of the files. The rules were tried on others before they were checked on these. */
export async function* falseTransport(seed = "check", count = FILES) {
  const names = Object.keys(WITHOUT_TRANSPORT);
  const found = Object.fromEntries(names.map((name) => [name, []]));
  for (let i = 0; i < count; i++) {
    const [name, random] = [names[i % names.length], randomFrom(`${seed} ${i}`)];
    const between = (low, high) => low * (high / low) ** random.uniform();
    const settings = {
      random,
      between,
      size: between(0.3, 5),
      frames: Math.round(between(12, 1000)),
      isPlanar: random.uniform() < 0.7,
    };
    const cargo = { isBlurred: random.uniform() < 0.3, ...WITHOUT_TRANSPORT[name](settings) };
    found[name].push(hasRuns(await kindIn(movie(cargo, settings))));
  }
  const all = Object.values(found).flat();
  const value = (100 * all.filter(Boolean).length) / all.length;
  yield { what: `analyse, false transport in ${count} files that have none`, value, most: 2, unit: "%" };
  for (const name of names)
    yield { what: `  of ${found[name].length} ${name}`, value: found[name].filter(Boolean).length };
}

/** Runs of 20 frames in the plane, in 20 tracks of 100, between pauses that diffuse by half a position error a frame. */
export async function* faintTransport() {
  for (const [speed, share, least] of [
    [0.3, 0.3, 4],
    [0.2, 0.3],
    [0.1, 0.3],
    [2, 0.03, 4],
    [1, 0.03],
  ]) {
    let value = 0;
    for (let i = 0; i < 5; i++) {
      const random = randomFrom(`faint ${speed} ${share} ${i}`);
      const running = () => {
        const angle = 2 * Math.PI * random.uniform();
        return (time) => [Math.cos(angle), Math.sin(angle)].map((part) => part * speed * time);
      };
      const motion = () =>
        alternating([running, () => diffusing(0.5, random)], [20, (20 * (1 - share)) / share], random);
      value += Number(hasRuns(await kindIn(movie({ motion }, { frames: 100, isPlanar: true, random }))));
    }
    yield {
      what: `analyse, runs of ${speed} σ a frame, ${100 * share}% of the time: found in files of 5`,
      value,
      least,
    };
  }
}
