# Mirrored and shifted images. They have no strength, so all six points are learning rates.
name: rival-flip-crop
grid:
  include: ../../paper/cifar100.yaml
  method: none
  augment: flip_crop
  learning_rate: [0.00025, 0.0005, 0.001, 0.002, 0.004, 0.008]
select:
  choose: learning_rate
  using: {seed: 0}
