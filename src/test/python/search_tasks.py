"""The tasks on which jobs/bench compares samplers, and Optuna's side: search_tasks.py DATA_DIR

Each line of JSON on standard input gets one on standard output: a family's tasks, the cost of
some values, or the best cost that one of Optuna's samplers finds.

It needs optuna, torch, scipy, onnxruntime, lightgbm, pandas and scikit-learn, and in DATA_DIR:
  lcbench/   the folder of YAHPO Gym's surrogate (GitHub slds-lmu/yahpo_data)
  suite/     credit_g.csv.gz (label default), concrete.csv.gz (strength), hpc_jobs.csv.gz (class)
"""

import json
import math
import sys
import warnings
import zlib
from collections import deque
from pathlib import Path

import lightgbm
import numpy as np
import onnxruntime
import optuna
import pandas as pd
import torch
from sklearn.model_selection import train_test_split

DATA = Path(sys.argv[1])


def number(key, low, high, log=False, whole=False, when=()):
    return {"key": key, "low": low, "high": high, "log": log, "whole": whole, "when": when}


def choice(key, *choices, when=()):
    return {"key": key, "choices": choices, "when": when}


def lcbench():
    """Minus the validation accuracy in points. The floor is what a local search finds."""
    space = [
        number("batch_size", 16, 512, log=True, whole=True),
        number("learning_rate", 1e-4, 0.1, log=True),
        number("momentum", 0.1, 0.99),
        number("weight_decay", 1e-5, 0.1),
        number("num_layers", 1, 5, whole=True),
        number("max_units", 64, 1024, log=True, whole=True),
        number("max_dropout", 0, 1),
    ]
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    model = onnxruntime.InferenceSession(DATA / "lcbench/model.onnx", options)

    def costs(code, rows):
        numbers = np.column_stack([np.full(len(rows), 52), rows]).astype(np.float32)
        codes = np.full((len(rows), 1), code, np.int32)
        return -model.run(None, {"x_cat": codes, "x_cont": numbers})[0][:, 1].astype(float)

    def column(axis, units):
        low, high = axis["low"], axis["high"]
        values = low * (high / low) ** units if axis["log"] else low + (high - low) * units
        return values.round() if axis["whole"] else values

    def floor(code):
        random = np.random.default_rng(0)
        units = random.uniform(-0.2, 1.2, (1000, len(space))).clip(0, 1)
        for step in (0.3, 0.2, 0.1, 0.05, 0.02, 0):
            found = costs(code, np.column_stack([*map(column, space, units.T)]))
            best = units[found.argsort()[:10]]
            moved = best.repeat(40, 0) + random.normal(0, step, (400, len(space)))
            units = np.vstack([best, moved.clip(0, 1)])
        return found.min()

    def cost(code):
        return lambda values: costs(code, [[values[axis["key"]] for axis in space]])[0]

    codes = json.loads((DATA / "lcbench/encoding.json").read_text())["OpenML_task_id"]
    listed = json.loads((DATA / "lcbench/config_space.json").read_text())["hyperparameters"][0]
    return [(name, space, cost(codes[name]), floor(codes[name])) for name in listed["choices"]]


def rastrigin():
    """About 10,000 local minima. The best one is moved off the middle."""
    centre = {"a": 1.7, "b": -2.3, "c": 0.6, "d": -1.1}

    def cost(values):
        gaps = [values[key] - at for key, at in centre.items()]
        return sum(10 + gap * gap - 10 * math.cos(2 * math.pi * gap) for gap in gaps)

    return [("rastrigin", [number(key, -5.12, 5.12) for key in centre], cost, 0)]


def conditional():
    """The tree of Jenatton, Archambeau, Gonzalez and Seeger (2017): four leaves, each a bowl."""
    leaves = {"x4": 0.1, "x5": 0.2, "x6": 0.3, "x7": 0.4}
    space = [choice("x1", "0", "1")]
    for side, fork, shared, own in (("0", "x2", "r8", "x4 x5"), ("1", "x3", "r9", "x6 x7")):
        space += [choice(fork, "0", "1", when=("x1", side))]
        space += [number(shared, 0, 1, when=("x1", side))]
        space += [number(leaf, -1, 1, when=(fork, str(at))) for at, leaf in enumerate(own.split())]

    def cost(values):
        bowl = sum(values[leaf] ** 2 + lift for leaf, lift in leaves.items() if leaf in values)
        return bowl + values.get("r8", 0) + values.get("r9", 0)

    return [("conditional", space, cost, 0.1)]


def trees():
    """LightGBM's validation loss in percent of that with its defaults, each with another seed."""
    space = [
        number("learning_rate", 0.01, 0.5, log=True),
        number("num_leaves", 2, 64, log=True, whole=True),
        number("min_data_in_leaf", 2, 100, log=True, whole=True),
        number("feature_fraction", 0.3, 1),
        number("bagging_fraction", 0.4, 1),
        number("lambda_l2", 0.001, 30, log=True),
    ]

    def task(name, label, fixed):
        rows = pd.read_csv(DATA / f"suite/{name}.csv.gz")
        labels = rows.pop(label)
        labels = labels if fixed["objective"] == "l2" else pd.factorize(labels)[0]
        inputs = pd.get_dummies(rows, dtype=float).to_numpy()
        x, x_held, y, y_held = train_test_split(inputs, labels, test_size=0.3, random_state=0)

        def loss(values):
            seed = zlib.crc32(json.dumps(values, sort_keys=True).encode()) % 2**31
            settings = {"seed": seed, "bagging_freq": 1, "num_threads": 1, "verbose": -1}
            booster = lightgbm.Booster({**values, **fixed, **settings}, lightgbm.Dataset(x, y))
            booster.add_valid(booster.train_set.create_valid(x_held, y_held), "held")
            for _ in range(60):
                booster.update()
            return booster.eval_valid()[0][2]

        default = loss({})
        return name, space, lambda values: 100 * loss(values) / default, 0

    return [
        task("credit_g", "default", {"objective": "binary"}),
        task("concrete", "strength", {"objective": "l2"}),
        task("hpc_jobs", "class", {"objective": "multiclass", "num_class": 4}),
    ]


def suggest(trial, space):
    values = {}
    for axis in space:
        key, when = axis["key"], axis["when"]
        if when and values.get(when[0]) != when[1]:
            continue
        if "choices" in axis:
            values[key] = trial.suggest_categorical(key, axis["choices"])
        else:
            draw = trial.suggest_int if axis["whole"] else trial.suggest_float
            values[key] = draw(key, axis["low"], axis["high"], log=axis["log"])
    return values


def search(space, cost, sampler, seed, parallel, trials):
    """With the sampler's defaults. As with ours, trial k sees the results up to k - parallel."""
    kind = {"optuna_tpe": optuna.samplers.TPESampler, "optuna_gp": optuna.samplers.GPSampler}
    study = optuna.create_study(sampler=kind[sampler](seed=seed))
    running = deque()
    for started in range(1, trials + 1):
        trial = study.ask()
        running.append((trial, cost(suggest(trial, space))))
        while len(running) >= parallel or (running and started == trials):
            study.tell(*running.popleft())
    return study.best_value


def main():
    families = {family.__name__: family for family in (lcbench, rastrigin, conditional, trees)}
    tasks = {}
    for request in map(json.loads, sys.stdin):
        if "family" in request:
            found = families[request["family"]]()
            tasks = {name: (space, cost) for name, space, cost, _ in found}
            answer = [{"name": one[0], "space": one[1], "floor": one[3]} for one in found]
        else:
            space, cost = tasks[request.pop("task")]
            values = request.get("values")
            answer = search(space, cost, **request) if values is None else cost(values)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    torch.set_num_threads(1)
    main()
