# The paper's Figure 8: do three mRNA tracks pause? The tracks were collected by T. Chaiamarit and I. Davis, and are
# not part of vjump. Take the three files named below from github.com/a-ceccarelli/inference_n-state_VJ_model, and
# either put them in a folder `mrna` beside a copy of this spec, or give their place:
#   vjump run figure-8 --set "data.files=[$PWD/*_delta_*.csv]"
# They hold increments in nm. Rates stop at 4 per second, where the one-switch likelihood still holds.
dt: 0.3
data:
  files: [mrna/Gdi_delta_y2.csv, mrna/Rab11_delta_y8.csv, mrna/Rab11_delta_y7.csv] # tracks A, B and C
  values: increments
models:
  two-state:
    states:
      forward: { velocity: positive, rate: [0.018, 4] }
      backward: { velocity: negative, rate: [0.018, 4] }
    sigma: [0, 100]
  three-state:
    states:
      forward: { velocity: positive, rate: [0.018, 4], to: { backward: fit, pause: rest } }
      backward: { velocity: negative, rate: [0.018, 4], to: { forward: fit, pause: rest } }
      pause: { velocity: 0, rate: [0.018, 4], to: { forward: fit, backward: rest } }
    sigma: [0, 100]
criteria: [AIC, BIC, AIC2, BIC2]
save: [draws, states]
