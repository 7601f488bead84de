# More seeds for the claims that five leave open. The counts were fixed before any of them ran: adding
# seeds after a look at the results would void the tests. Each sigma is the one that its table chose.
name: more-seeds-cifar100
grid:
  # Table 3's close CIFAR-100 cells.
  - &cifar
    include: ../../paper/cifar100.yaml
    method: ensgd
    parameterization: [isotropic, moving]
    sigma: 0.04
    seed: range(15)
  - <<: *cifar
    parameterization: sqgrad
    sigma: 0.02
  # Table 2's two samples.
  - <<: *cifar
    parameterization: isotropic
    samples: 2
    seed: range(10)
  # Table 1's ENSGD against NSGD in all layers.
  - &middle
    include: ../../paper/cifar100.yaml
    method: ensgd
    sigma: [0.005, 0.01, 0.02]
    seed: range(10)
  - <<: *middle
    method: nsgd
    conv_noise: shared
