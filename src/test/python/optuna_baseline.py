"""Optuna's side of jobs/bench. Each mode prints numbers on one line.

trivial journal|sqlite SAMPLER TRIALS FOLDER   the best value; the caller takes the time
table CSV TRIALS EPOCHS CORES FOLDER   tunes MLPClassifier, with a process on each core
"""

import multiprocessing
import sys
import warnings

import numpy as np
import optuna


def best(objective, trials, sampler, storage=None):
    study = optuna.create_study(sampler=sampler, storage=storage)
    study.optimize(objective, n_trials=int(trials))
    return study.best_value


def storage_in(kind, folder):
    if kind == "sqlite":
        return f"sqlite:///{folder}/study.db"
    backend = optuna.storages.journal.JournalFileBackend(f"{folder}/study.log")
    return optuna.storages.JournalStorage(backend)


def trivial(storage, sampler, trials, folder):
    def objective(trial):
        return trial.suggest_float("x", 0, 1) + trial.suggest_float("y", 0, 1)

    kind = {"tpe": optuna.samplers.TPESampler, "random": optuna.samplers.RandomSampler}[sampler]
    return [best(objective, trials, kind(seed=0), storage_in(storage, folder))]


def table(file, trials, epochs, cores, folder):
    import pandas as pd
    from sklearn.neural_network import MLPClassifier
    from threadpoolctl import threadpool_limits

    rows = pd.read_csv(file)
    labels = rows.pop("churned").to_numpy(dtype=str)
    inputs = pd.get_dummies(rows, dtype=float)
    inputs = ((inputs - inputs.mean()) / inputs.std()).fillna(0).to_numpy(np.float32)
    # The sizes of ensgd's training and validation parts.
    train, end = round(0.72 * len(labels)), round(0.8 * len(labels))

    def objective(trial):
        network = MLPClassifier(
            (128, 64),
            batch_size=64,
            max_iter=int(epochs),
            n_iter_no_change=int(epochs),
            learning_rate_init=trial.suggest_float("learning_rate", 1e-4, 1e-2, log=True),
            alpha=trial.suggest_float("alpha", 1e-6, 1e-2, log=True),
        )
        network.fit(inputs[:train], labels[:train])
        return 1 - network.score(inputs[train:end], labels[train:end])

    def work(share):
        warnings.simplefilter("ignore")
        with threadpool_limits(1):
            study = optuna.load_study(study_name="table", storage=storage_in("journal", folder))
            study.optimize(objective, n_trials=len(range(share, int(trials), int(cores))))

    study = optuna.create_study(study_name="table", storage=storage_in("journal", folder))
    process = multiprocessing.get_context("fork").Process
    workers = [process(target=work, args=(share,)) for share in range(int(cores))]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert [trial.state.name for trial in study.trials] == ["COMPLETE"] * int(trials)
    return [study.best_value]


if __name__ == "__main__":
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    modes = {"trivial": trivial, "table": table}
    print(*modes[sys.argv[1]](*sys.argv[2:]))
