# The paper's Figure S10: a model that lacks a state overestimates sigma. The report plots the difference.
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
  - panel: C # two forward speeds
    simulated:
      states:
        forward: { velocity: 2000, rate: 1, to: { pause: 1 } }
        backward: { velocity: -1500, rate: 0.5, to: { pause: 1 } }
        pause: { velocity: 0, rate: 0.3, to: { forward: 0.25, backward: rest, slow: 0.25 } }
        slow: { velocity: 1300, rate: 0.7, to: { pause: 1 } }
      sigma: 50
    fitted:
      states:
        forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
        backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
        pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest, slow: fit } }
        slow: { velocity: [0, 2600], rate: fit, to: { pause: 1 } }
      sigma: [0, 100]
      order: [v_slow, v_forward]
data: { datasets: 100, increments: 400, truth: $simulated }
models:
  three:
    states:
      forward: { velocity: [0, 4000], rate: fit, to: { pause: 1 } }
      backward: { velocity: [-3000, 0], rate: fit, to: { pause: 1 } }
      pause: { velocity: 0, rate: fit, to: { forward: fit, backward: rest } }
    sigma: [0, 100]
  four: $fitted
method: optimize
