# Not in the paper: Figure S4's sweep with one, two and any number of switches between frames, on the same datasets.
dt: 0.3
sweep:
  - { rate: 1, half: 0.5, switches: 1 }
  - { rate: 1, half: 0.5, switches: 2 }
  - { rate: 1, half: 0.5, switches: all }
  - { rate: 2, half: 1, switches: 1 }
  - { rate: 2, half: 1, switches: 2 }
  - { rate: 2, half: 1, switches: all }
  - { rate: 4, half: 2, switches: 1 }
  - { rate: 4, half: 2, switches: 2 }
  - { rate: 4, half: 2, switches: all }
  - { rate: 8, half: 4, switches: 1 }
  - { rate: 8, half: 4, switches: 2 }
  - { rate: 8, half: 4, switches: all }
  - { rate: 16, half: 8, switches: 1 }
  - { rate: 16, half: 8, switches: 2 }
  - { rate: 16, half: 8, switches: all }
data:
  datasets: 100
  increments: 400
  truth:
    states:
      forward: { velocity: 2000, rate: $rate }
      backward: { velocity: -1500, rate: $half }
    sigma: 50
models:
  two-state:
    states:
      forward: { velocity: [0, 4000], rate: fit }
      backward: { velocity: [-3000, 0], rate: fit }
    sigma: [0, 100]
switches: $switches
method: optimize
