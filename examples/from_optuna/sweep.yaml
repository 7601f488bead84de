# jobs/ensgd run examples/from_optuna/sweep.yaml
# jobs/ensgd export results/from-optuna best winner
name: from-optuna
objective:
  command: [python3, trial.py]
  files: [model.py]
  maximize: accuracy
base: {epochs: 18}
search:
  trials: 24
  start: [{rate: 0.001, batch: 200, hidden: [64], solver: adam}]
  space:
    rate: {log: [0.0001, 0.1]}
    batch: {int: [16, 256], log: true}
    hidden: [[32], [64], [64, 32]]
    solver: [adam, sgd]
    momentum: {uniform: [0, 0.95], when: {solver: [sgd]}}
  halving: {min_epochs: 2, factor: 3}
