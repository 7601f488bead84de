# Sharpness-aware minimization.
name: rival-sam
grid:
  include: ../../paper/cifar100.yaml
  method: none
  learning_rate: [0.0005, 0.002]
  sam_rho: [0.05, 0.15, 0.45]
select:
  choose: [learning_rate, sam_rho]
  using: {seed: 0}
