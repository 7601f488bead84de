objective:
  command: [python3, forest.py]
  files: [forest.py]
  maximize: accuracy
grid: {seed: [0, 1]}
search:
  trials: 12
  space:
    trees: {int: [10, 100]}
    max_features: {log: [0.02, 0.5]}
