# The paper's Figure 4: a fully connected model fitted to four tracks apart, and to four together.
# The two conditions draw their own tracks. docs/paper.md shows how to fit the very same four both ways.
dt: 0.3
sweep:
  - { fitted: apart, fits: 4, tracks: 1 }
  - { fitted: together, fits: 1, tracks: 4 }
data:
  datasets: $fits
  tracks: $tracks
  increments: 400
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { backward: 0.2, pause: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { forward: 0.3, pause: rest } }
      pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  three:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { backward: fit, pause: rest } }
      backward: { velocity: [-3000, 0], rate: fit, to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
save: [draws]
