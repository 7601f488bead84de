# Where ENSGD's gain comes from, which the paper does not show.
name: sources-of-gain
grid:
  # The first two are trials of Tables 3 and 1, so they do not train again.
  - &cell
    include: ../paper/cifar100.yaml
    method: [none, ensgd]
    conv_noise: [per_position, none, per_example]
    sigma: 0.02
    seed: [0, 1, 2]
  # The network that the paper's text describes.
  - <<: *cell
    conv_noise: per_position
    model: conv 6, pool 2, conv 16, pool 2, batchnorm, dense 120, batchnorm, dense 120, batchnorm
