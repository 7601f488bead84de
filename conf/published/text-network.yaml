# Does the image protocol's batch size or batch norm suit the text columns? Judged on validation.
name: text-network
grid:
  - &choices
    include: ../paper/imdb.yaml
    method: none
    batch_size: [256, 512]
    model: [mlp, "dense 120, batchnorm, dense 120, batchnorm"]
    seed: [0, 1, 2]
  - <<: *choices
    include: ../paper/ag_news.yaml
