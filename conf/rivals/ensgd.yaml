# Weight noise of its own for each example.
grid:
  include: common/settings.yaml
  method: ensgd
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    sigma: {log: [0.002, 0.2]}
