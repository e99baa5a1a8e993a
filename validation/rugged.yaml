# Short, noisy tracks with a brief state, whose likelihoods have many maxima.
dt: 0.3
data:
  datasets: 300
  increments: 80
  truth:
    states:
      forward: { velocity: 2000, rate: 3, to: { backward: 0.2, pause: rest } }
      backward: { velocity: -1500, rate: 0.2, to: { forward: 0.2, pause: rest } }
      pause: { velocity: 0, rate: 1, to: { forward: 0.7, backward: rest } }
    sigma: 150
models:
  two: { extends: two-state }
  three:
    states:
      forward: { velocity: positive, rate: fit, to: { backward: fit, pause: rest } }
      backward: { velocity: negative, rate: fit, to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: fit
  no-reversal: { extends: three, fix: { p_forward_backward: 0, p_backward_forward: 0 } }
method: optimize
