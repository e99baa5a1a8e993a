export const TWO_STATE_TRUTH = {
  states: { forward: { velocity: 2000, rate: 1 }, backward: { velocity: -1500, rate: 0.5 } },
  sigma: 50,
};

export const THREE_STATE_TRUTH = {
  states: {
    forward: { velocity: 2000, rate: 1, to: { backward: 0.2, pause: "rest" } },
    backward: { velocity: -1500, rate: 0.5, to: { forward: 0.3, pause: "rest" } },
    pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: "rest" } },
  },
  sigma: 50,
};

/** Two conditions of three datasets and two models, by short chains. Tests cite its line numbers. */
export const STUDY = `dt: 0.3
sweep:
  p: [0, 0.2]
data:
  datasets: 3
  increments: 150
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { backward: $p, pause: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { forward: $p, pause: rest } }
      pause: { velocity: 0, rate: 1, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  EE:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { backward: fit, pause: rest } }
      backward: { velocity: [-3000, 0], rate: fit, to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
  00: { extends: EE, fix: { p_forward_backward: 0, p_backward_forward: 0 } }
optimize: { starts: 3 }
mcmc: { burnin: 500, samples: 500, extend: 0 }
`;

export function plainFile(...tracks) {
  const rows = tracks.flatMap((positions, track) =>
    Array.from(positions, (x, frame) => `${track + 1},${frame},${x}\n`),
  );
  return `track,frame,x\n${rows.join("")}`;
}

/** Two conditions of one dataset, and a model with every parameter fixed. */
export const KNOWN = {
  dt: 0.3,
  sweep: { size: [20, 30] },
  data: { truth: TWO_STATE_TRUTH, increments: "$size", tracks: 2 },
  models: { known: TWO_STATE_TRUTH },
};
