# The sweep of docs/tutorial.md. The 1,200 loans in loans.csv are made up.
base:
  dataset: {train: loans.csv, label: default}
  folds: 5                  # each fifth of the rows is the test part once
grid:
  method: [none, ensgd]     # without noise on the weights, and with it
  sigma: [0.02, 0.08]       # how much noise
