# Not in the paper: in which regimes of switching rate and track length do AIC and BIC find the true model?
dt: 0.3
sweep:
  rate: { from: 0.1, to: 1.6, steps: 5, scale: log } # of leaving the forward state
  frames: { from: 50, to: 800, steps: 3, scale: log }
data:
  datasets: 100
  increments: $frames
  truths:
    two:
      states:
        forward: { velocity: 2000, rate: $rate }
        backward: { velocity: -1500, rate: $rate / 2 }
      sigma: 50
    three:
      states:
        forward: { velocity: 2000, rate: $rate, to: { backward: 0.2, pause: rest } }
        backward: { velocity: -1500, rate: $rate / 2, to: { forward: 0.3, pause: rest } }
        pause: { velocity: 0, rate: 0.3 * $rate, to: { forward: 0.7, backward: rest } }
      sigma: 50
    no-reversals:
      states:
        forward: { velocity: 2000, rate: $rate, to: { pause: 1 } }
        backward: { velocity: -1500, rate: $rate / 2, to: { pause: 1 } }
        pause: { velocity: 0, rate: 0.3 * $rate, to: { forward: 0.7, backward: rest } }
      sigma: 50
models:
  two: { extends: two-state }
  three: { extends: three-state }
  no-reversals: { extends: three, fix: { p_forward_backward: 0, p_backward_forward: 0 } }
method: optimize
optimize: { starts: 8 } # auto takes twice as long, and finds a higher maximum in about 1 fit in 100
