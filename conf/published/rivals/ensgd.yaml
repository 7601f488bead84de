# Weight noise of its own for each example.
name: rival-ensgd
grid:
  include: ../../paper/cifar100.yaml
  method: ensgd
  learning_rate: [0.0005, 0.002]
  sigma: [0.01, 0.02, 0.04]
select:
  choose: [learning_rate, sigma]
  using: {seed: 0}
