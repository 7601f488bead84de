# What all rivals share. Put your data here, or give it with --set; docs/rivals.md has the commands.
dataset: digits
model: mlp
method: none
optimizer: adamw    # Without weight decay it is Adam.
batch_size: 128
epochs: 40
patience: 5
seed: [0, 1, 2, 3, 4]
