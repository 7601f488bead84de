# A first sweep: does a convolutional network read handwritten digits better than a linear model?
# Run it with: jobs/ensgd run conf/quickstart.yaml. docs/settings.md lists every setting.
name: quickstart

base:                        # shared by all trials
  dataset: digits            # 1,797 images of 8×8 pixels that come with ensgd
  validation_fraction: 0.3   # the rows that choose the best epoch and the best settings
  monitor: loss              # ranks more finely than a count of a few errors
  method: none               # no noise on the weights; docs/method.md has the other methods
  epochs: 20

grid:                        # one trial for each combination
  model:
    - linear
    - conv 16 kernel 3, conv 32 kernel 3, pool 2, batchnorm
  learning_rate: [0.001, 0.003, 0.01, 0.03, 0.1]   # each model gets its best
  seed: [0, 1, 2]
