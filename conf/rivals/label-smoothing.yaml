# Label smoothing. It has no effect on a regression.
grid:
  include: common/settings.yaml
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    label_smoothing: {uniform: [0.01, 0.3]}
