# No regulariser. It has no strength, so all six points are learning rates.
name: rival-none
grid:
  include: ../../paper/cifar100.yaml
  method: none
  learning_rate: [0.00025, 0.0005, 0.001, 0.002, 0.004, 0.008]
select:
  choose: learning_rate
  using: {seed: 0}
