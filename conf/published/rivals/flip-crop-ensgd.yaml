# ENSGD on top of flip_crop. Two regularisers share the work, so sigma starts a step lower.
name: rival-flip-crop-ensgd
grid:
  include: ../../paper/cifar100.yaml
  method: ensgd
  augment: flip_crop
  learning_rate: [0.0005, 0.002]
  sigma: [0.005, 0.01, 0.02]
select:
  choose: [learning_rate, sigma]
  using: {seed: 0}
