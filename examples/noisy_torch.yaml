objective:
  command: [python3, noisy_torch.py]
  files: [noisy_torch.py]
  minimize: loss
base: {epochs: 27}
grid: {seed: [0, 1]}
search:
  trials: 12
  space:
    sigma: {log: [0.001, 0.1]}
    learning_rate: {log: [0.001, 0.03]}
  halving: {min_epochs: 3}
