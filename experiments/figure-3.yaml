# The paper's Figure 3: the posterior of a three-state model, from a short track and from a long one.
dt: 0.3
sweep:
  increments: [200, 1600]
data:
  increments: $increments
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { pause: 1 } }
      backward: { velocity: -1500, rate: 0.5, to: { pause: 1 } }
      pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: rest } }
    sigma: 50
models:
  three:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
      backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
save: [draws]
