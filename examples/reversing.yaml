# An experiment to plan: cargo that runs forward and backward, filmed every 0.3 s.
dt: 0.3
data:
  increments: 200
  truth:
    states:
      forward: { velocity: 2000, rate: 1 }
      backward: { velocity: -1500, rate: 0.5 }
    sigma: 50
models:
  two: { extends: two-state }
