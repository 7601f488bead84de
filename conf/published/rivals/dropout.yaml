# Dropout after every hidden dense layer.
name: rival-dropout
grid:
  include: ../../paper/cifar100.yaml
  method: none
  learning_rate: [0.0005, 0.002]
  dropout: [0.1, 0.2, 0.4]
select:
  choose: [learning_rate, dropout]
  using: {seed: 0}
