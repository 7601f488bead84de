# The sweeps behind docs/results. This is Table 1, with three seeds for the row that the paper lacks.
name: table1
grid:
  - include: ../paper/cifar100.yaml
    method: nsgd
    conv_noise: none
  - include: ../paper/cifar100.yaml
    method: ensgd
  - include: ../paper/cifar100.yaml
    method: nsgd
    conv_noise: shared
    seed: [0, 1, 2]
