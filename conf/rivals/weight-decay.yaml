# AdamW's decoupled weight decay.
grid:
  include: common/settings.yaml
search:
  trials: 12
  sampler: sobol
  space:
    learning_rate: {log: [0.0002, 0.01]}
    weight_decay: {log: [0.003, 3]}
