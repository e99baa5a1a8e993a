# Not in the paper: Figure 5 on the same datasets, with any number of switches between frames.
# One switch reads a short pause between two frames as a direct reversal. This likelihood does not.
dt: 0.3
sweep:
  p: [0, 0.05, 0.1, 0.2]
data:
  datasets: 100
  increments: 1600
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { backward: $p, pause: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { forward: $p, pause: rest } }
      pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  EE:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { backward: fit, pause: rest } }
      backward: { velocity: [-3000, 0], rate: fit, to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
  0E: { extends: EE, fix: { p_forward_backward: 0 } }
  E0: { extends: EE, fix: { p_backward_forward: 0 } }
  00: { extends: 0E, fix: { p_backward_forward: 0 } }
method: optimize
switches: all
