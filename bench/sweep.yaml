# 100,000 small fits over 500 conditions: what a wide sweep costs in memory, and in the size of its page.
dt: 0.3
sweep:
  rate: { from: 0.05, to: 2, steps: 25, scale: log }
  noise: { from: 20, to: 400, steps: 20 }
data:
  datasets: 100
  increments: 50
  truth:
    states:
      forward: { velocity: 2000, rate: $rate }
      backward: { velocity: -1500, rate: $rate / 2 }
    sigma: $noise
models:
  one: { states: { moving: { velocity: fit } }, sigma: fit }
  two: { extends: two-state }
method: optimize
optimize: { starts: 1 }
