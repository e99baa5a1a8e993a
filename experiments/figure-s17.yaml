# The paper's Figure S17: the particle filter beside the one-switch likelihood. This one is for `vjump loglik`:
#   vjump loglik figure-s17
#   vjump loglik figure-s17 --particles 100 --repeats 1000
dt: 0.3
sweep:
  increments: [50, 100, 200]
data:
  increments: $increments
  truth: &truth
    states:
      forward: { velocity: 2000, rate: 1 }
      backward: { velocity: -1500, rate: 0.5 }
    sigma: 50
models:
  truth: *truth
