# The paper's network on CIFAR-100 with and without noise. `jobs/ensgd plan` says how long it takes.
# Get the data first: jobs/ensgd data fetch cifar100
name: cifar100

grid:
  include: paper/cifar100.yaml
  method: [none, ensgd]
  sigma: 0.02
