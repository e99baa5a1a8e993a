# The paper's Figure S2: Figure 2's track under the track likelihood and under the marginal one.
dt: 0.3
sweep:
  likelihood: [track, marginal]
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
likelihood: $likelihood
save: [draws]
