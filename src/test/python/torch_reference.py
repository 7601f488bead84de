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
from torch import optim
from torch.optim import lr_scheduler

ACTIVATIONS = {"RELU": F.relu, "GELU": F.gelu, "TANH": torch.tanh, "NONE": lambda same: same}
SCALE_RATE = 20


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
        rule = self.spec["optimizer"]
        rates = {"lr": rule["learningRate"], "weight_decay": rule["weightDecay"]}
        if rule["kind"] == "SGD":
            self.optimizer = optim.SGD(self.trained, momentum=rule["momentum"], **rates)
        else:
            kind = {"ADAM": optim.Adam, "ADAMW": optim.AdamW}[rule["kind"]]
            groups = [
                {"params": tensor, "lr": rates["lr"] * factor,
                 "weight_decay": rates["weight_decay"] / (factor if kind is optim.AdamW else 1)}
                for (_, name), tensor in self.tensors.items() if tensor.requires_grad
                for factor in [SCALE_RATE if name == "factors" else 1]
            ]
            self.optimizer = kind(groups, betas=(0.9, rule["beta2"]))
        self.scheduler = self.schedule(**self.spec["schedule"])
        self.gradients = {tensor: [] for tensor in self.trained}
        self.squares = {tensor: torch.zeros_like(tensor) for tensor in self.trained}
        self.moving = {tensor: 0.0 for tensor in self.trained}
        self.step = 0

    def read(self, name):
        return torch.from_numpy(np.fromfile(self.folder / name, dtype="<f4")).double()

    def schedule(self, rate, warmupSteps, steps, fading):
        self.shares = np.linspace(1, 0 if fading == "LINEAR" else 1, max(steps, self.spec["steps"]))
        rest = steps - warmupSteps
        if rate == "COSINE":
            later = lr_scheduler.CosineAnnealingLR(self.optimizer, rest)
        elif rate == "COSLOG":
            later = lr_scheduler.LambdaLR(
                self.optimizer, lambda at: np.sin(np.pi * np.log2(1 + 15 * (at + 0.5) / rest)) ** 2
            )
        else:
            later = lr_scheduler.LinearLR(self.optimizer, 1, 0 if rate == "LINEAR" else 1, rest)
        if not warmupSteps:
            return later
        first = lr_scheduler.LinearLR(self.optimizer, 1 / warmupSteps, 1, warmupSteps - 1)
        return lr_scheduler.SequentialLR(self.optimizer, [first, later], [warmupSteps])

    def draws(self, kind, layer):
        return self.read(f"{kind}-{self.step}-{self.sample}-{layer['index']}")

    def variance(self, tensor):
        """The authors' parameterizations."""
        rule = self.noise["parameterization"]
        base = (self.noise["sigma"] * self.shares[self.step]) ** 2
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
        normals = self.draws("noise", layer)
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

    def embed(self, layer, x):
        size, bins, fields = (layer["value"][key] for key in ("size", "bins", "fields"))
        rises, vectors, knots = (
            self.tensors[layer["index"], name] for name in ("rises", "categories", "knots")
        )
        numbers = zip(rises.view(-1, bins, size), knots.view(-1, bins + 1))
        vectors, parts = vectors.view(-1, 8), []
        for field, inputs in zip(fields, x.split([field["width"] for field in fields], 1)):
            if field["kind"] == "NUMBER":
                steps, edges = next(numbers)
                shares = ((inputs[:, :1] - edges[:-1]) / edges.diff()).clamp(0, 1)
                parts += [inputs, shares.where(edges.diff() > 0, 0) @ steps]
            elif field["width"] > 8:
                parts.append(inputs @ vectors[: field["width"]])
                vectors = vectors[field["width"] :]
            else:
                parts.append(inputs)
        return torch.cat(parts, 1)

    def forward(self, layers, x):
        while layers:
            layer = layers[0]
            body, layers = layers[1 : layer["span"]], layers[layer["span"] :]
            kind, value = layer["kind"], layer["value"]
            if kind == "Conv":
                shape = (value["channels"], -1, value["kernel"], value["kernel"])
                window = value["stride"], value["padding"]
                x = self.weighted(layer, x, lambda *given: F.conv2d(*given, *window), shape)
            elif kind == "Dense":
                x = self.weighted(layer, x.flatten(1), F.linear, (value["units"], -1))
            elif kind == "Pool":
                x = F.max_pool2d(x, value["size"])
            elif kind == "AveragePool":
                x = F.avg_pool2d(x, value["size"] or x.shape[2:])
            elif kind == "BatchNorm":
                x = self.batch_norm(layer, x)
            elif kind == "Embed":
                x = self.embed(layer, x)
            elif kind == "Scale":
                x = x.flatten(1) * self.tensors[layer["index"], "factors"]
            elif kind == "Residual":
                x = x + self.forward(body, x)
            elif kind not in ("Activate", "Dropout"):
                raise ValueError(kind)
            x = ACTIVATIONS[layer["activation"]](x)
            if layer["dropout"]:
                x = x * (self.draws("dropout", layer).view_as(x) > 0) / (1 - layer["dropout"])
        return x

    def loss(self, outputs, labels):
        if self.spec["loss"] == "SquaredError":
            return F.mse_loss(outputs[:, 0], labels)
        loss, labels = self.spec["lossValue"], labels.long()
        each = F.cross_entropy(outputs, labels, reduction="none", label_smoothing=loss["smoothing"])
        return (each * torch.tensor(loss["classWeights"] or [1] * outputs.shape[1])[labels]).mean()

    def augment(self, image, move):
        kind = self.spec["regularizers"]["augmentation"]
        image = image.flip(2) if kind != "NONE" and move % 2 else image
        if kind != "FLIP_CROP":
            return image
        top, left = divmod(move // 2, 9)
        return F.pad(image, [4] * 4)[:, top : top + image.shape[1], left : left + image.shape[2]]

    def backward(self, x, labels):
        samples = self.noise["samples"]
        self.optimizer.zero_grad()
        self.running = []
        total = 0
        for self.sample in range(samples):
            total = total + self.loss(self.forward(self.spec["layers"], x), labels) / samples
        total.backward()
        return total.item(), [(tensor, (copy - tensor) / samples) for tensor, copy in self.running]

    def take_step(self):
        x = self.read(f"x-{self.step}").view(-1, *self.spec["input"])
        x = torch.stack(list(map(self.augment, x, self.read(f"moves-{self.step}").int().tolist())))
        labels = self.read(f"y-{self.step}")
        loss, moves = self.backward(x, labels)
        if rho := self.spec["regularizers"]["samRho"]:
            before = [tensor.detach().clone() for tensor in self.trained]
            norm = torch.cat([tensor.grad for tensor in self.trained]).norm()
            for tensor in self.trained:
                tensor.data += rho * tensor.grad / norm
            self.backward(x, labels)
            for tensor, old in zip(self.trained, before):
                tensor.data.copy_(old)
        for tensor, move in moves:
            tensor += move
        for tensor in self.trained:
            self.observe(tensor)
        self.optimizer.step()
        self.scheduler.step()
        self.step += 1
        return loss

    def observe(self, tensor):
        decayed = tensor.grad + self.spec["optimizer"]["weightDecay"] * tensor.detach()
        self.squares[tensor] = 0.999 * self.squares[tensor] + 0.001 * decayed**2
        last = self.gradients[tensor] = self.gradients[tensor][-4:] + [tensor.grad.clone()]
        spread = torch.stack(last).var(0).mean().item() if len(last) > 1 else 0
        self.moving[tensor] = 0.99 * self.moving[tensor] + 0.01 * spread

    def run(self):
        losses = [self.take_step() for _ in range(self.spec["steps"])]
        np.array(losses, dtype="<f4").tofile(self.folder / "losses")
        final = torch.cat([tensor.detach().flatten() for tensor in self.tensors.values()])
        final.numpy().astype("<f4").tofile(self.folder / "final")


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_default_dtype(torch.float64)
    for case in sorted(Path(sys.argv[1]).iterdir()):
        Case(case).run()
