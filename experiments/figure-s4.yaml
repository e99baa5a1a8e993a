# The paper's Figure S4: the one-switch estimates drift from the truth as switching gets faster.
dt: 0.3
sweep:
  - { rate: 1, half: 0.5, likelihood: track }
  - { rate: 1, half: 0.5, likelihood: marginal }
  - { rate: 2, half: 1, likelihood: track }
  - { rate: 2, half: 1, likelihood: marginal }
  - { rate: 4, half: 2, likelihood: track }
  - { rate: 4, half: 2, likelihood: marginal }
  - { rate: 8, half: 4, likelihood: track }
  - { rate: 8, half: 4, likelihood: marginal }
  - { rate: 16, half: 8, likelihood: track }
  - { rate: 16, half: 8, likelihood: marginal }
data:
  datasets: 100
  increments: 200
  truth:
    states:
      forward: { velocity: 2000, rate: $rate }
      backward: { velocity: -1500, rate: $half }
    sigma: 50
models:
  two-state:
    states:
      forward: { velocity: [0, 4000], rate: fit }
      backward: { velocity: [-3000, 0], rate: fit }
    sigma: [0, 100]
likelihood: $likelihood
method: optimize
