# AdamW's decoupled weight decay.
name: rival-weight-decay
grid:
  include: ../../paper/cifar100.yaml
  method: none
  optimizer: adamw
  learning_rate: [0.0005, 0.002]
  weight_decay: [0.1, 0.4, 1.6]
select:
  choose: [learning_rate, weight_decay]
  using: {seed: 0}
