"""The table model beside its peers: table_benchmark.py PART FOLDER WORK [TABLE...].

FOLDER holds NAME.csv or NAME.csv.gz for each table, and index.csv with the columns name, label
and task. A fifth of each table is tested: three different fifths under 10,000 rows, else one.
The error is 1 - AUC for two classes, the log loss for more, and the RMSE for a number.
WORK keeps the splits, the trials and the peers' scores, so a part that is cut short goes on.

tables         the defaults, against CatBoost's and LightGBM's
tables-large   the same on a million made-up rows, with a heap of 1 GB
tables-torch   an epoch, against the same network and optimizer in PyTorch
tables-noise   ENSGD, dropout, both and neither, with two configurations each
tables-search  a search of 30 trials, against CatBoost's defaults
"""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

ENSGD = Path(__file__).resolve().parents[3] / "jobs" / "ensgd"
REGULARIZERS = {
    "neither": {"method": "none", "dropout": 0, "weight_decay": [0.1, 0.3]},
    "ENSGD": {"sigma": [0.015, 0.04], "dropout": 0},
    "dropout": {"method": "none", "dropout": [0.15, 0.3]},
    "both": {"sigma": 0.015, "dropout": [0.15, 0.3]},
}
SPACE = {
    "learning_rate": {"log": [0.002, 0.03]},
    "weight_decay": {"log": [0.003, 1]},
    "sigma": {"log": [0.003, 0.08]},
    "dropout": {"uniform": [0, 0.3]},
    "model": [
        "tabular",
        "embed 2 bins 4, scale, dense 128 activation gelu, dense 128 activation gelu",
        "embed 8, scale, dense 192 activation gelu, dense 192 activation gelu",
    ],
}


class Split:
    def __init__(self, name, number, train, test, label, task):
        self.name, self.label, self.task = name, label, task
        self.train, self.test = train, test
        self.file = WORK / f"{name}-{number}.csv"
        self.test_file = WORK / f"{name}-{number}-test.csv"
        train.to_csv(self.file, index=False)
        test.to_csv(self.test_file, index=False)
        classes = train[label].nunique()
        self.metric = "rmse" if task == "regression" else "auc" if classes == 2 else "loss"

    def dataset(self):
        files = {"train": str(self.file), "test": str(self.test_file)}
        return {**files, "label": self.label, "task": self.task}

    def has_only_numbers(self):
        return all(map(pd.api.types.is_numeric_dtype, self.train.drop(columns=self.label).dtypes))

    def error(self, trials, part):
        scores = trials[f"{part}_{self.metric}"]
        return 1 - scores if self.metric == "auc" else scores

    def peer(self, name):
        """Returns the error and the processor seconds of a peer's defaults, on one thread."""
        kept = self.file.with_suffix(f".{name}.json")
        if not kept.exists():
            kept.write_text(json.dumps(self.fit(name)))
        return json.loads(kept.read_text())

    def fit(self, name):
        from sklearn import metrics

        rows = pd.concat([self.train, self.test], ignore_index=True)
        labels, count = rows.pop(self.label), len(self.train)
        words = list(rows.select_dtypes(exclude=["number", "bool"]))
        rows[words] = rows[words].fillna("").astype("category")
        kind = "Regressor" if self.task == "regression" else "Classifier"
        if name == "CatBoost":
            options = {"cat_features": words, "thread_count": 1, "allow_writing_files": False}
            model = getattr(__import__("catboost"), name + kind)(verbose=0, **options)
        else:
            model = getattr(__import__("lightgbm"), "LGBM" + kind)(verbose=-1, n_jobs=1)
        start = time.process_time()
        model.fit(rows[:count], labels[:count])
        seconds, truth = time.process_time() - start, labels[count:]
        if self.metric == "rmse":
            return metrics.root_mean_squared_error(truth, model.predict(rows[count:])), seconds
        said = model.predict_proba(rows[count:])
        if self.metric == "auc":
            return 1 - metrics.roc_auc_score(truth, said[:, 1]), seconds
        return metrics.log_loss(truth, said, labels=model.classes_), seconds


def splits(only_first=False):
    for table in pd.read_csv(FOLDER / "index.csv").itertuples():
        if table.name in (NAMES or [table.name]):
            rows = pd.read_csv(next(FOLDER.glob(f"{table.name}.csv*")))
            order, fifth = np.random.default_rng(0).permutation(len(rows)), len(rows) // 5
            for number in range(1 if only_first or len(rows) >= 10_000 else 3):
                test = order[number * fifth : (number + 1) * fifth]
                parts = rows.drop(test), rows.iloc[test]
                yield Split(table.name, number, *parts, table.label, table.task)


def run(name, sweep):
    """Returns the sweep's trials, and the processor seconds of the whole command."""
    file, out = WORK / f"{name}.yaml", WORK / "results"
    file.write_text(json.dumps(sweep))
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    options = os.environ.get("ENSGD_JAVA_OPTS", "") + " -Xmx1g -XX:ActiveProcessorCount=1"
    subprocess.run(
        [ENSGD, "run", file, "--out", out],
        check=True, stdout=subprocess.DEVNULL, env={**os.environ, "ENSGD_JAVA_OPTS": options},
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    trials = pd.read_parquet(out / "trials")
    is_ours = trials.sweeps.fillna("").map(lambda sweeps: name in sweeps.splitlines())
    return trials[is_ours & (trials.status == "done")], seconds


def geometric_mean(ratios):
    return np.exp(np.log(ratios).mean())


def defaults(name, parts):
    trials, whole = run(name, {"grid": {"dataset": [split.dataset() for split in parts]}})
    rows = []
    for split in parts:
        trial = trials[trials.dataset == split.file.name].iloc[0]
        ours = split.error(trial, "test"), trial.seconds
        rows.append([split.name, *ours, *split.peer("CatBoost"), *split.peer("LightGBM")])
    names = ["ensgd", "ensgd_s", "CatBoost", "CatBoost_s", "LightGBM", "LightGBM_s"]
    table = pd.DataFrame(rows, columns=["table", *names]).groupby("table").mean()
    print(table.assign(ratio=table.ensgd / table.CatBoost).to_string(float_format="%.4g"))
    for peer in ("CatBoost", "LightGBM"):
        print(f"error / {peer}'s, geometric mean: {geometric_mean(table.ensgd / table[peer]):.3f}")
    print(f"seconds / CatBoost's, summed: {table.ensgd_s.sum() / table.CatBoost_s.sum():.2f}")
    print(f"the same, geometric mean: {geometric_mean(table.ensgd_s / table.CatBoost_s):.2f}")
    print(f"the whole command took {whole:.0f} processor seconds, if no trial was stored before")
    print(f"CatBoost's fits took {sum(row[4] for row in rows):.0f}", flush=True)


def large():
    """Has 20 numbers, on which CatBoost is fastest, with steps, waves and products in the odds."""
    random, count = np.random.default_rng(0), 1_250_000
    x = random.normal(size=(count, 20))
    odds = np.sin(3 * x[:, 0]) + x[:, 1] * x[:, 2] + (x[:, 3] > 0.5) * x[:, 4] + abs(x[:, 5]) - 1
    odds += np.floor(2 * x[:, 6]) % 2 * x[:, 7] + x[:, 8:14].sum(axis=1) / 4
    rows = pd.DataFrame(x.round(4)).add_prefix("x")
    rows["y"] = (random.logistic(size=count) < odds).astype(int)
    split = Split("million", 0, rows[:1_000_000], rows[1_000_000:], "y", "classification")
    defaults("large", [split])


def torch_epoch(x, y, classes, trial):
    """Returns the processor seconds of one member's steps through the rows, with noise."""
    import torch
    from torch import nn

    size, bins, width, depth = 5, 64, 128, 2
    knots = x.quantile(torch.linspace(0, 1, bins + 1), 0).T
    widths = knots.diff().clamp_min(1e-3)
    rises = nn.Parameter(torch.randn(x.shape[1], bins, size) / 10)
    sizes = [x.shape[1] * (1 + size), *[width] * depth, classes]
    factors = nn.Parameter(torch.ones(sizes[0]))
    layers = nn.ModuleList(map(nn.Linear, sizes, sizes[1:]))
    optimizer = torch.optim.AdamW([rises, factors, *layers.parameters()], 0.001, fused=True)
    loss = nn.MSELoss() if classes == 1 else nn.CrossEntropyLoss()
    start = time.process_time()
    for batch in torch.randperm(len(x)).split(int(trial.batch_size)):
        shares = ((x[batch, :, None] - knots[:, :-1]) / widths).clamp(0, 1)
        h = torch.cat([x[batch], torch.einsum("nfb,fbs->nfs", shares, rises).flatten(1)], 1)
        h = h * factors
        for layer in layers:
            spread = trial.sigma * (h.square().sum(1, keepdim=True) + 1).sqrt()
            h = layer(h) + spread * torch.randn(len(h), layer.out_features)
            if layer is not layers[-1]:
                h = nn.functional.dropout(nn.functional.gelu(h), trial.dropout)
        optimizer.zero_grad()
        loss(h, y[batch]).backward()
        optimizer.step()
    return time.process_time() - start


def against_torch():
    import torch

    torch.set_num_threads(1)
    parts = [one for one in splits(True) if one.has_only_numbers()]
    sweep = {"base": {"epochs": 12}, "grid": {"dataset": [split.dataset() for split in parts]}}
    trials, _ = run("torch", sweep)
    epochs = pd.read_parquet(WORK / "results" / "epochs")
    for split in parts:
        trial = trials[trials.dataset == split.file.name].iloc[0]
        ours = epochs[epochs.trial_id == trial.trial_id].train_seconds.median()
        rows = split.train[: len(split.train) * 4 // 5]
        x = torch.tensor(rows.drop(columns=split.label).to_numpy("float32"))
        y = torch.tensor(pd.factorize(rows[split.label])[0])
        classes = 1 if split.metric == "rmse" else int(y.max()) + 1
        y = y[:, None] / len(y) if classes == 1 else y
        x = (x - x.mean(0)) / x.std(0)
        theirs = trial.members * np.median([torch_epoch(x, y, classes, trial) for _ in range(7)])
        print(f"{split.name}: {ours:.3f} s an epoch, PyTorch {theirs:.3f}: {ours / theirs:.2f}")


def noise():
    """On each table, each regularizer takes its configuration with the better validation score."""
    parts, scores = list(splits(True)), {}
    for name, grid in REGULARIZERS.items():
        trials, _ = run(name, {"grid": {"dataset": [one.dataset() for one in parts], **grid}})
        for split in parts:
            own = trials[trials.dataset == split.file.name]
            best = own.loc[split.error(own, "validation").idxmin()]
            for part in ("validation", "test"):
                errors = scores.setdefault(part, {}).setdefault(name, {})
                errors[split.name] = split.error(best, part)
    for part, errors in scores.items():
        table = pd.DataFrame(errors)
        logs = np.log(table.div(table.neither, axis=0))
        print(f"{part} error over that of neither\n{np.exp(logs).round(3)}")
        print(pd.DataFrame({"geometric mean": np.exp(logs.mean()), "standard error": logs.sem()}))


def search():
    ratios = {}
    for split in splits(True):
        sweep = {"base": {"dataset": split.dataset()}, "search": {"trials": 30, "space": SPACE}}
        trials, _ = run(f"search-{split.name}", sweep)
        monitor = "validation_rmse" if split.metric == "rmse" else "validation_loss"
        best = trials.loc[trials[monitor].idxmin()]
        ratios[split.name] = split.error(best, "test") / split.peer("CatBoost")[0]
        print(f"{split.name}: {ratios[split.name]:.3f} of CatBoost's error", flush=True)
    print(f"geometric mean: {geometric_mean(list(ratios.values())):.3f}")


PARTS = {
    "tables": lambda: defaults("defaults", list(splits())),
    "tables-large": large,
    "tables-torch": against_torch,
    "tables-noise": noise,
    "tables-search": search,
}
FOLDER, WORK, NAMES = Path(sys.argv[2]), Path(sys.argv[3]).resolve(), sys.argv[4:]
WORK.mkdir(parents=True, exist_ok=True)
PARTS[sys.argv[1]]()
