# Checks that stopping early changes nothing: these must find the best epochs of their stopped twins.
name: full-length
grid:
  include: ../paper/cifar100.yaml
  method: [none, ensgd]
  sigma: 0.02
  seed: 0
  patience: 0
