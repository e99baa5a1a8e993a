# Fits so small that all but the likelihood shows: scheduling, storing and reporting.
dt: 0.3
data:
  datasets: 100
  increments: 200
  truth:
    states:
      forward: { velocity: 2000, rate: 1 }
      backward: { velocity: -1500, rate: 0.5 }
    sigma: 50
models:
  two:
    states:
      forward: { velocity: [0, 4000], rate: fit }
      backward: { velocity: [-3000, 0], rate: fit }
    sigma: [0, 100]
mcmc: { burnin: 500, samples: 500, extend: 0 }
