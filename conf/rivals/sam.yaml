# Sharpness-aware minimization.
grid:
  include: common/settings.yaml
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    sam_rho: {log: [0.005, 0.5]}
