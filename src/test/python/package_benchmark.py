"""Times the installed ensgd package beside Optuna and plain PyTorch: package_benchmark.py ROUNDS"""
import copy
import statistics
import sys
import tempfile
import time

import optuna
import torch
from sklearn.datasets import load_iris
from torch import nn

import ensgd


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ours(pause, trials, sampler):
    with tempfile.TemporaryDirectory() as out:
        space = {"x": {"uniform": [0, 1]}}
        return seconds(
            lambda: ensgd.tune(
                lambda params: time.sleep(pause) or params["x"],
                space, trials, sampler=sampler, out=out, progress=False,
            )
        )


def theirs(pause, trials, sampler):
    with tempfile.TemporaryDirectory() as out:
        journal = optuna.storages.journal.JournalFileBackend(f"{out}/journal")
        storage = optuna.storages.JournalStorage(journal)
        study = optuna.create_study(storage=storage, sampler=sampler)
        return seconds(
            lambda: study.optimize(
                lambda trial: time.sleep(pause) or trial.suggest_float("x", 0, 1), trials
            )
        )


def step_ratio(net, x):
    """Returns a noisy step's time over a clean one's, from steps in turn on one thread."""
    y = torch.randint(10, (len(x),))
    nets = net, ensgd.torch.add_noise(copy.deepcopy(net))
    optimizers = [torch.optim.Adam(one.parameters()) for one in nets]

    def step(which):
        optimizers[which].zero_grad()
        nn.functional.cross_entropy(nets[which](x), y).backward()
        optimizers[which].step()

    return statistics.median(seconds(lambda: step(1)) / seconds(lambda: step(0)) for _ in range(25))


def mlp(*widths):
    layers = [part for pair in zip(widths, widths[1:]) for part in (nn.Linear(*pair), nn.ReLU())]
    return nn.Sequential(*layers[:-1])


def paper():
    layers = []
    for pair in (3, 6), (6, 12), (12, 24):
        layers += [nn.Conv2d(*pair, 5, padding=2), nn.ReLU(), nn.MaxPool2d(2)]
    layers.append(nn.Flatten())
    for pair in (384, 288), (288, 216), (216, 162), (162, 100):
        layers += [nn.BatchNorm1d(pair[0]), nn.Linear(*pair), nn.ReLU()]
    return nn.Sequential(*layers[:-1])


def main(rounds):
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    torch.set_num_threads(1)
    iris = load_iris(return_X_y=True)
    fits = [seconds(lambda: ensgd.Classifier(model="mlp").fit(*iris)) for _ in range(3)]
    print("seconds for the first three fits on 150 rows:", *(f"{one:.2f}" for one in fits))
    for _ in range(rounds):
        random = optuna.samplers.RandomSampler()
        print(
            f"ms for each of 1,000 empty trials: {ours(0, 1000, 'random'):.1f},",
            f"Optuna's journal {theirs(0, 1000, random):.1f}",
        )
        both = ours(0.2, 100, "auto"), theirs(0.2, 100, None)
        print("100 trials of 0.2 s: {:.1f} s, Optuna on one core {:.1f} s".format(*both), end="")
        print(f": {both[0] / both[1]:.2f}")
    for name, net, x in [
        ("784-120-120-10, batch 64", mlp(784, 120, 120, 10), torch.randn(64, 784)),
        ("784-512-512-10, batch 256", mlp(784, 512, 512, 10), torch.randn(256, 784)),
        ("the paper's network, batch 512", paper(), torch.randn(512, 3, 32, 32)),
    ]:
        print(f"a step with add_noise / without, {name}: {step_ratio(net, x):.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
