# Not in the paper: where can each likelihood's estimates and intervals be trusted? The report has the heat maps.
# A state lasts from 6.7 frames (rate 0.5) down to 0.4 (rate 8). A forward step is 600, so sigma is 4% to 67% of it.
dt: 0.3
data:
  datasets: 30
  increments: 400
  truth:
    states:
      forward: { velocity: 2000, rate: $rate }
      backward: { velocity: -1500, rate: $rate }
    sigma: $sigma
models:
  two-state:
    states:
      forward: { velocity: [0, 6000], rate: [0.02, 50] }
      backward: { velocity: [-6000, 0], rate: [0.02, 50] }
    sigma: [5, 1000]
likelihood: $likelihood
switches: $switches
method: importance
# A map needs many rough intervals more than a few exact ones.
optimize: { starts: 2 }
importance: { ess: 600, limit: 8000 }
mcmc: { burnin: 1000, samples: 1000, extend: 1 }
sweep:
  - { rate: 0.5, sigma: 25, likelihood: track, switches: 1 }
  - { rate: 0.5, sigma: 100, likelihood: track, switches: 1 }
  - { rate: 0.5, sigma: 200, likelihood: track, switches: 1 }
  - { rate: 0.5, sigma: 400, likelihood: track, switches: 1 }
  - { rate: 2, sigma: 25, likelihood: track, switches: 1 }
  - { rate: 2, sigma: 100, likelihood: track, switches: 1 }
  - { rate: 2, sigma: 200, likelihood: track, switches: 1 }
  - { rate: 2, sigma: 400, likelihood: track, switches: 1 }
  - { rate: 4, sigma: 25, likelihood: track, switches: 1 }
  - { rate: 4, sigma: 100, likelihood: track, switches: 1 }
  - { rate: 4, sigma: 200, likelihood: track, switches: 1 }
  - { rate: 4, sigma: 400, likelihood: track, switches: 1 }
  - { rate: 8, sigma: 25, likelihood: track, switches: 1 }
  - { rate: 8, sigma: 100, likelihood: track, switches: 1 }
  - { rate: 8, sigma: 200, likelihood: track, switches: 1 }
  - { rate: 8, sigma: 400, likelihood: track, switches: 1 }
  - { rate: 0.5, sigma: 25, likelihood: track, switches: all }
  - { rate: 0.5, sigma: 100, likelihood: track, switches: all }
  - { rate: 0.5, sigma: 200, likelihood: track, switches: all }
  - { rate: 0.5, sigma: 400, likelihood: track, switches: all }
  - { rate: 2, sigma: 25, likelihood: track, switches: all }
  - { rate: 2, sigma: 100, likelihood: track, switches: all }
  - { rate: 2, sigma: 200, likelihood: track, switches: all }
  - { rate: 2, sigma: 400, likelihood: track, switches: all }
  - { rate: 4, sigma: 25, likelihood: track, switches: all }
  - { rate: 4, sigma: 100, likelihood: track, switches: all }
  - { rate: 4, sigma: 200, likelihood: track, switches: all }
  - { rate: 4, sigma: 400, likelihood: track, switches: all }
  - { rate: 8, sigma: 25, likelihood: track, switches: all }
  - { rate: 8, sigma: 100, likelihood: track, switches: all }
  - { rate: 8, sigma: 200, likelihood: track, switches: all }
  - { rate: 8, sigma: 400, likelihood: track, switches: all }
  - { rate: 0.5, sigma: 25, likelihood: positions, switches: all }
  - { rate: 0.5, sigma: 100, likelihood: positions, switches: all }
  - { rate: 0.5, sigma: 200, likelihood: positions, switches: all }
  - { rate: 0.5, sigma: 400, likelihood: positions, switches: all }
  - { rate: 2, sigma: 25, likelihood: positions, switches: all }
  - { rate: 2, sigma: 100, likelihood: positions, switches: all }
  - { rate: 2, sigma: 200, likelihood: positions, switches: all }
  - { rate: 2, sigma: 400, likelihood: positions, switches: all }
  - { rate: 4, sigma: 25, likelihood: positions, switches: all }
  - { rate: 4, sigma: 100, likelihood: positions, switches: all }
  - { rate: 4, sigma: 200, likelihood: positions, switches: all }
  - { rate: 4, sigma: 400, likelihood: positions, switches: all }
  - { rate: 8, sigma: 25, likelihood: positions, switches: all }
  - { rate: 8, sigma: 100, likelihood: positions, switches: all }
  - { rate: 8, sigma: 200, likelihood: positions, switches: all }
  - { rate: 8, sigma: 400, likelihood: positions, switches: all }
