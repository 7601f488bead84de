# The paper's future work: per-example noise in the convolutions too, against ENSGD as Table 1 runs it.
# The trials without convolution noise are Table 1's own, so they do not train again.
name: per-example
base:
  method: ensgd
grid:
  - include: ../paper/cifar100.yaml
    seed: [0, 1, 2]
  - include: ../paper/cifar100.yaml
    conv_noise: per_example
    sigma: [0.005, 0.01, 0.02, 0.04, 0.08]
    seed: [0, 1, 2]
select:
  choose: sigma
  using: {seed: 0}
