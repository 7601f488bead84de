# Dropout after every hidden dense layer.
grid:
  include: common/settings.yaml
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    dropout: {uniform: [0.02, 0.6]}
