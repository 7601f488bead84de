# Table 1: NSGD against ENSGD at every sigma. The reduced budget runs all of it too.
name: table1
grid:
  # The paper's NSGD row: its text perturbs the dense layers alone.
  - include: cifar100.yaml
    method: nsgd
    conv_noise: none
  - include: cifar100.yaml
    method: ensgd
  # The fair rival, in a row of its own: NSGD in every layer that ENSGD perturbs.
  - include: cifar100.yaml
    method: nsgd
    conv_noise: shared
