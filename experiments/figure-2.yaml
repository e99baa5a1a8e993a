# The paper's Figure 2: the posterior of a two-state model, from one short track.
dt: 0.3
data:
  increments: 200
  truth:
    states:
      forward: { velocity: 2000, rate: 1 }
      backward: { velocity: -1500, rate: 0.5 }
    sigma: 50
models:
  two-state:
    states:
      forward: { velocity: [0, 4000], rate: fit }
      backward: { velocity: [-3000, 0], rate: fit }
    sigma: [0, 100]
save: [draws]
