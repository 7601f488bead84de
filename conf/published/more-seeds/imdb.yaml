# More seeds for the claims that five leave open. The counts were fixed before any of them ran: adding
# seeds after a look at the results would void the tests. Each sigma is the one that its table chose.
name: more-seeds-imdb
grid:
  # Table 3's IMDB column.
  - &imdb
    include: ../../paper/imdb.yaml
    method: [none, ensgd]
    sigma: 0.01
    seed: range(20)
  - <<: *imdb
    method: ensgd
    parameterization: [moving, invsqgrad]
    sigma: 0.02
  - <<: *imdb
    method: ensgd
    parameterization: sqgrad
    sigma: 0.005
