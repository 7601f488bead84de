# Label smoothing.
name: rival-label-smoothing
grid:
  include: ../../paper/cifar100.yaml
  method: none
  learning_rate: [0.0005, 0.002]
  label_smoothing: [0.1, 0.2, 0.4]
select:
  choose: [learning_rate, label_smoothing]
  using: {seed: 0}
