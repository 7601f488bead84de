# Does the error keep rising past the largest sigma of the paper's Table 1?
name: larger-sigma
grid:
  include: ../paper/cifar100.yaml
  method: [nsgd, ensgd]
  sigma: 0.16
  seed: 0
