# Do 100 increments show that a cargo pauses? Rare pauses against common ones.
dt: 0.3
sweep:
  pausing: [0.1, 0.8]
data:
  datasets: 20
  increments: 100
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { pause: $pausing, backward: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { pause: $pausing, forward: rest } }
      pause: { velocity: 0, rate: 1, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  two: { extends: two-state }
  three: { extends: three-state }
method: optimize
