# More seeds for Table 1's ENSGD against NSGD in all layers. The count was fixed before any of them
# ran: adding seeds after a look at the results would void the tests.
name: more-seeds-cifar100-all-layers
grid:
  - &cell
    include: ../../paper/cifar100.yaml
    method: ensgd
    sigma: [0.005, 0.01, 0.02]
    seed: range(10)
  - <<: *cell
    method: nsgd
    conv_noise: shared
