# The reduced budget's Table 3, with fewer candidates for sigma on CIFAR-100.
name: table3
grid:
  - <<: &noise
      method: [none, ensgd]
      parameterization: [isotropic, moving, sqgrad, invsqgrad]
    include: ../paper/cifar100.yaml
    sigma: [0.01, 0.02, 0.04]
  # A best value at an end of that range gets a rival further out.
  - include: ../paper/cifar100.yaml
    method: ensgd
    parameterization: [isotropic, moving]
    sigma: 0.08
  - <<: *noise
    include: ../paper/ag_news.yaml
  - <<: *noise
    include: ../paper/imdb.yaml
select:
  choose: sigma
  using: {seed: 0}
