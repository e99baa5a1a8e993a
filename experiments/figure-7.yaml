# The paper's Figure 7: posteriors of two pause rates that the data can hardly tell apart. The draws take 370 MB.
dt: 0.3
sweep:
  - panel: A # a pause in two stages
    simulated:
      states:
        forward: { velocity: 2000, rate: 1, to: { pause: 1 } }
        backward: { velocity: -1500, rate: 0.5, to: { pause: 1 } }
        pause: { velocity: 0, rate: 0.6, to: { restart: 1 } }
        restart: { velocity: 0, rate: 0.2, to: { forward: 0.5, backward: rest } }
      sigma: 50
    fitted:
      states:
        forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
        backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
        pause: { velocity: 0, rate: fit, to: { restart: 1 } }
        restart: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
      sigma: [0, 100]
  - panel: B # a short pause and a long one
    simulated:
      states:
        forward: { velocity: 2000, rate: 1, to: { pause: 1 } }
        backward: { velocity: -1500, rate: 0.5, to: { pause: 1 } }
        pause: { velocity: 0, rate: 2, to: { forward: 0.25, backward: 0.25, parked: rest } }
        parked: { velocity: 0, rate: 0.15, to: { pause: 1 } }
      sigma: 50
    fitted:
      states:
        forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
        backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
        pause: { velocity: 0, rate: fit, to: { forward: fit, backward: fit, parked: rest } }
        parked: { velocity: 0, rate: fit, to: { pause: 1 } }
      sigma: [0, 100]
data: { datasets: 100, increments: 400, truth: $simulated }
models:
  three:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
      backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
  four: $fitted
mcmc: { start: truth }
save: [draws]
