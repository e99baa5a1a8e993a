# 32 fits of the baselines' own model, by the default sampler: 80,000 draws each.
dt: 0.3
data:
  datasets: 32
  increments: 1600
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { backward: 0.2, pause: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { forward: 0.2, pause: rest } }
      pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  three:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { backward: fit, pause: rest } }
      backward: { velocity: [-3000, 0], rate: fit, to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
mcmc: { extend: 0 }
