# Runs and pauses in the plane, by the default sampler: 80,000 draws for each of two datasets.
dt: 0.1
data:
  datasets: 2
  tracks: 16
  increments: 100
  dimensions: 2
  truth:
    states:
      run: { velocity: 1, spread: 0.3, rate: 0.5 }
      pause: { velocity: 0, diffusion: 0.005, rate: 0.33 }
    sigma: 0.04
models:
  cargo:
    states:
      run: { velocity: positive, spread: fit, rate: fit }
      pause: { velocity: 0, diffusion: fit, rate: fit }
    sigma: fit
likelihood: camera
mcmc: { extend: 0 }
