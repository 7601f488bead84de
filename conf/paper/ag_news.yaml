# The authors' code has no text experiments, so this network is our guess. Every table that uses
# AG News includes this file, so any other setting goes here, once.
dataset: ag_news
model: mlp
normalization: authors
optimizer: adam
learning_rate: 5e-4
batch_size: 256
epochs: 128
patience: 3
sigma: [0.00125, 0.0025, 0.005, 0.01, 0.02, 0.04, 0.08]
seed: [0, 1, 2, 3, 4]
