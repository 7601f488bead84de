# The baseline, without a regulariser. Its whole budget goes to the learning rate.
grid:
  include: common/settings.yaml
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
