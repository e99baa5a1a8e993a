# At which switching rates, and in how long a track, do AIC and BIC notice that cargo pauses?
dt: 0.3
sweep:
  rate: { from: 0.05, to: 0.4, steps: 4, scale: log }
  frames: [100, 200, 400]
data:
  datasets: 20
  increments: $frames
  truth:
    states:
      forward: { velocity: 2000, rate: $rate, to: { pause: 0.5, backward: rest } }
      backward: { velocity: -1500, rate: $rate, to: { pause: 0.5, forward: rest } }
      pause: { velocity: 0, rate: 1, to: { forward: 0.5, backward: rest } }
    sigma: 50
models:
  two: { extends: two-state }
  three: { extends: three-state }
method: optimize
