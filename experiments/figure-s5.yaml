# The paper's Figure S5: how the posterior narrows with the track's length. See sd in estimates.csv.
dt: 0.3
sweep:
  increments: [50, 100, 200]
  likelihood: [track, marginal]
data:
  datasets: 100
  increments: $increments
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
