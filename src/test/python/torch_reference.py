"""The method of docs/method.md in PyTorch, on given weights, batches and draws.

Usage: torch_reference.py FOLDER. Each subfolder holds a case.json and arrays of little-endian
floats, and receives `final`, the parameters after the last step, and `losses`.
"""

import json
import sys
from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F


class Case:
    def __init__(self, folder):
        self.folder = folder
        self.spec = json.loads((folder / "case.json").read_text())
        self.noise = self.spec["noise"]
        flat = self.read("parameters")
        self.tensors = {}
        for layer in self.spec["layers"]:
            for tensor in layer["tensors"]:
                values, flat = flat[: tensor["length"]].clone(), flat[tensor["length"] :]
                values.requires_grad_(tensor["trained"])
                self.tensors[layer["index"], tensor["name"]] = values
        self.trained = [tensor for tensor in self.tensors.values() if tensor.requires_grad]
        rates = {"lr": self.spec["learningRate"], "weight_decay": self.spec["weightDecay"]}
        kind = {"ADAM": torch.optim.Adam, "SGD": torch.optim.SGD}[self.spec["optimizer"]]
        self.optimizer = kind(self.trained, **rates)
        self.gradients = {tensor: [] for tensor in self.trained}
        self.squares = {tensor: torch.zeros_like(tensor) for tensor in self.trained}
        self.moving = {tensor: 0.0 for tensor in self.trained}
        self.step = 0

    def read(self, name):
        return torch.from_numpy(np.fromfile(self.folder / name, dtype="<f4")).double()

    def variance(self, tensor):
        """The authors' parameterizations."""
        rule, base = self.noise["parameterization"], self.noise["sigma"] ** 2
        if rule == "isotropic":
            return torch.full_like(tensor, base)
        if self.step == 0:
            return torch.zeros_like(tensor)
        if rule == "moving":
            return torch.full_like(tensor, base * (1 + 10 * self.moving[tensor] ** 0.5) ** 2)
        v = self.optimizer.state[tensor].get("exp_avg_sq", self.squares[tensor])
        raw = v if rule == "sqgrad" else 1 / (v + 1e-8)
        return base * raw / raw.mean()

    def weighted(self, layer, x, apply, shape):
        weights, biases = (self.tensors[layer["index"], name] for name in ("weights", "biases"))
        if layer["noise"] == "NONE":
            return apply(x, weights.view(shape), biases)
        normals = self.read(f"noise-{self.step}-{self.sample}-{layer['index']}")
        variances = [self.variance(weights), self.variance(biases)]
        if layer["noise"] == "OUTPUTS":
            mean = apply(x, weights.view(shape), biases)
            scaled = x if self.noise["scaleGradient"] else x.detach()
            variance = apply(scaled**2, variances[0].view(shape), variances[1])
            return mean + variance.clamp_min(1e-12).sqrt() * normals.view_as(mean)
        drawn = torch.cat([weights, biases]) + torch.cat(variances).sqrt() * normals.view(
            -1, len(weights) + len(biases)
        )
        parts = zip(x.chunk(len(drawn)), drawn)
        split = len(weights)
        return torch.cat([apply(part, own[:split].view(shape), own[split:]) for part, own in parts])

    def batch_norm(self, layer, x):
        scale, shift, mean, variance = (
            self.tensors[layer["index"], name] for name in ("scale", "shift", "mean", "variance")
        )
        x = x if x.shape[1] == len(scale) else x.flatten(1)
        # Each draw moves a copy of the running values, and the step keeps their mean.
        copies = mean.clone(), variance.clone()
        y = F.batch_norm(x, *copies, scale, shift, training=x.numel() > len(scale))
        self.running += zip((mean, variance), copies)
        return y

    def forward(self, x):
        for layer in self.spec["layers"]:
            kind, value = layer["kind"], layer["value"]
            if kind == "Conv":
                shape = (value["channels"], -1, value["kernel"], value["kernel"])
                x = self.weighted(
                    layer, x, lambda *given: F.conv2d(*given, padding=value["padding"]), shape
                )
            elif kind == "Dense":
                x = self.weighted(layer, x.flatten(1), F.linear, (value["units"], -1))
            elif kind == "Pool":
                x = F.max_pool2d(x, value["size"])
            elif kind == "BatchNorm":
                x = self.batch_norm(layer, x)
            else:
                raise ValueError(kind)
            x = {"RELU": F.relu, "NONE": lambda same: same}[layer["activation"]](x)
        return x

    def loss(self, outputs, labels):
        if self.spec["loss"] == "SquaredError":
            return F.mse_loss(outputs[:, 0], labels)
        each = F.cross_entropy(outputs, labels.long(), reduction="none")
        weights = torch.tensor(self.spec["lossValue"]["classWeights"] or [1] * outputs.shape[1])
        return (each * weights[labels.long()]).mean()

    def take_step(self):
        x = self.read(f"x-{self.step}").view(-1, *self.spec["input"])
        labels = self.read(f"y-{self.step}")
        samples = self.noise["samples"]
        self.optimizer.zero_grad()
        self.running = []
        total = 0
        for self.sample in range(samples):
            total = total + self.loss(self.forward(x), labels) / samples
        total.backward()
        moves = [(tensor, (copy - tensor) / samples) for tensor, copy in self.running]
        for tensor, move in moves:
            tensor += move
        for tensor in self.trained:
            self.observe(tensor)
        self.optimizer.step()
        self.step += 1
        return total.item()

    def observe(self, tensor):
        decayed = tensor.grad + self.spec["weightDecay"] * tensor.detach()
        self.squares[tensor] = 0.999 * self.squares[tensor] + 0.001 * decayed**2
        last = self.gradients[tensor] = self.gradients[tensor][-4:] + [tensor.grad.clone()]
        spread = torch.stack(last).var(0).mean().item() if len(last) > 1 else 0
        self.moving[tensor] = 0.99 * self.moving[tensor] + 0.01 * spread

    def run(self):
        losses = [self.take_step() for _ in range(self.spec["steps"])]
        np.array(losses, dtype="<f4").tofile(self.folder / "losses")
        final = torch.cat([tensor.detach() for tensor in self.tensors.values()])
        final.numpy().astype("<f4").tofile(self.folder / "final")


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_default_dtype(torch.float64)
    for case in sorted(Path(sys.argv[1]).iterdir()):
        Case(case).run()
