# More seeds for Table 3's close CIFAR-100 cells. The count was fixed before any of them ran: adding
# seeds after a look at the results would void the tests. Each sigma is the one that the table chose.
name: more-seeds-cifar100-parameterizations
grid:
  - &cell
    include: ../../paper/cifar100.yaml
    method: ensgd
    parameterization: [isotropic, moving]
    sigma: 0.04
    seed: range(15)
  - <<: *cell
    parameterization: sqgrad
    sigma: 0.02
