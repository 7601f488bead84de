# More seeds for Table 2's two samples against one. The count was fixed before any of them ran: adding
# seeds after a look at the results would void the tests.
name: more-seeds-cifar100-samples
grid:
  include: ../../paper/cifar100.yaml
  method: ensgd
  sigma: 0.04
  samples: [1, 2]
  seed: range(10)
