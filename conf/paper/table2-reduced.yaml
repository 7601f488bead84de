# Table 2 with fewer seeds for the costly cells.
name: table2
base:
  method: ensgd
grid:
  - &cell
    include: cifar100.yaml
    sigma: 0.04
    samples: [1, 2, 4]
  - <<: *cell
    samples: 8
    seed: [0, 1, 2]
  - <<: *cell
    samples: [32, 64, 128]
    seed: 0
