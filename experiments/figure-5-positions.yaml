# Not in the paper: the first datasets of Figure 5 under the likelihood of positions, with the evidence and a test.
# In a model's name, E is an estimated probability of reversal and 0 an absent one: forward → backward, then back.
dt: 0.3
sweep:
  p: [0, 0.05, 0.1, 0.2]
data:
  datasets: 20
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
    start: &start
      - { v_forward: 1900, v_backward: -1600, rate_forward: 0.7, rate_backward: 0.7, rate_pause: 0.4, sigma: 55 }
  0E: { extends: EE, fix: { p_forward_backward: 0 }, start: *start }
  E0: { extends: EE, fix: { p_backward_forward: 0 }, start: *start }
  00: { extends: 0E, fix: { p_backward_forward: 0 }, start: *start }
likelihood: positions
method: importance
# These surfaces have one peak, so one climb from near it serves. The tests make most of the fits.
optimize: { starts: 0 }
criteria: [AIC, BIC, evidence]
# One test for each reversal. With 19 replicates a test can reject at 0.05, and no lower.
tests:
  - { simpler: 0E, richer: EE, replicates: 19 }
  - { simpler: E0, richer: EE, replicates: 19 }
