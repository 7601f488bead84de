"""The study under Optuna: python3 study.py. sweep.yaml and trial.py are the same under ensgd."""

import json
import pickle
from pathlib import Path
from typing import Any

import optuna

import model

EPOCHS = 18


def objective(trial: optuna.Trial) -> float:
    given: dict[str, Any] = {
        "rate": trial.suggest_float("rate", 1e-4, 0.1, log=True),
        "batch": trial.suggest_int("batch", 16, 256, log=True),
        "hidden": json.loads(trial.suggest_categorical("hidden", ["[32]", "[64]", "[64, 32]"])),
        "solver": trial.suggest_categorical("solver", ["adam", "sgd"]),
    }
    if given["solver"] == "sgd":
        given["momentum"] = trial.suggest_float("momentum", 0, 0.95)
    network, best = model.build(given), 0.0
    for epoch in range(1, EPOCHS + 1):
        accuracy = model.train_epoch(network)
        if accuracy > best:
            best = accuracy
            Path(f"models/{trial.number}.pickle").write_bytes(pickle.dumps(network))
        trial.report(accuracy, epoch)
        if trial.should_prune():
            raise optuna.TrialPruned()
    return best


Path("models").mkdir(exist_ok=True)
pruner = optuna.pruners.SuccessiveHalvingPruner(min_resource=2, reduction_factor=3)
study = optuna.create_study(direction="maximize", pruner=pruner)
study.enqueue_trial({"rate": 0.001, "batch": 200, "hidden": "[64]", "solver": "adam"})
study.optimize(objective, n_trials=24, catch=(ValueError,))
print(study.best_params, study.best_value, f"models/{study.best_trial.number}.pickle")
