# Table 2: the number of noise samples, at the one sigma that the authors use for it.
name: table2
grid:
  include: cifar100.yaml
  method: ensgd
  sigma: 0.04
  samples: [1, 2, 4, 8, 32, 64, 128]
