name: format-1
base:
  dataset: digits
  model: [{conv: 2, kernel: 3}, {pool: 2}, {dense: 8}]
  parameterization: moving
  normalization: mean
  learning_rate: 0.01
  epochs: 4
grid:
  - seed: [0, 1, 2]
  - {optimizer: sgd, learning_rate: 1e30}
