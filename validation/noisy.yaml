# The paper's three states, with noise four times as large: a forward step is only three times σ.
dt: 0.3
data:
  datasets: 60
  increments: 1600
  truth:
    states:
      forward: { velocity: 2000, rate: 1, to: { backward: 0.2, pause: rest } }
      backward: { velocity: -1500, rate: 0.5, to: { forward: 0.3, pause: rest } }
      pause: { velocity: 0, rate: 0.3, to: { forward: 0.7, backward: rest } }
    sigma: 200
models:
  three: { extends: three-state }
likelihood: positions
method: optimize
