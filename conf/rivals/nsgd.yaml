# Weight noise that the batch shares.
grid:
  include: common/settings.yaml
  method: nsgd
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    sigma: {log: [0.002, 0.2]}
