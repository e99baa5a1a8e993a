# The paper's Figure 5: do AIC and BIC find out whether direct reversals happen?
# In a model's name, E is an estimated probability of reversal and 0 an absent one: forward → backward, then back.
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
# AIC2 and BIC2 double the penalty, as the published tables do. See docs/paper.md.
criteria: [AIC, BIC, AIC2, BIC2]
