"""Tests ensgd.torch. With a folder of cases, it takes torch_reference.py's steps instead."""
import copy
import sys
import unittest
from pathlib import Path
from unittest import mock

import torch
from torch import nn

import ensgd
from ensgd.torch import add_noise, sampling
from torch_reference import Case


class PackageCase(Case):
    """The reference, with its own noise replaced by the package's."""

    def __init__(self, folder):
        super().__init__(folder)
        self.modules = {}

    def weighted(self, layer, x, apply, shape):
        if layer["noise"] == "NONE":
            return super().weighted(layer, x, apply, shape)
        if layer["index"] not in self.modules:
            self.modules[layer["index"]] = self.module(layer, shape)
        normals = self.draws("noise", layer)
        with mock.patch("torch.randn_like", normals.view_as):
            return self.modules[layer["index"]](x)

    def module(self, layer, shape):
        weight, bias = (self.tensors[layer["index"], name] for name in ("weights", "biases"))
        weight.data = weight.data.view(shape)
        self.squares[weight] = torch.zeros_like(weight)
        value = layer["value"]
        if layer["kind"] == "Conv":
            module = nn.Conv2d(1, 1, value["kernel"], value["stride"], value["padding"])
        else:
            module = nn.Linear(1, 1)
        module._parameters.update(weight=weight, bias=bias)
        sigma, rule = self.noise["sigma"], self.noise["parameterization"]
        return add_noise(module, sigma, rule, self.optimizer, self.noise["scaleGradient"])


def network():
    torch.manual_seed(0)
    return nn.Sequential(nn.Conv2d(2, 4, 3), nn.ReLU(), nn.Flatten(), nn.Linear(16, 3))


class Noise(unittest.TestCase):
    def test_the_variance_is_that_of_really_perturbed_weights(self):
        torch.manual_seed(0)
        grouped = nn.Conv2d(4, 6, 3, 2, 2, 2, groups=2, padding_mode="reflect")
        unbiased = nn.Linear(5, 2, False)
        for layer, x in (grouped, torch.randn(4, 5, 5)), (unbiased, torch.randn(3, 5)):
            # The output is linear in the weights, so its variance is σ² times the squared slopes.
            slopes = torch.func.jacrev(lambda given: torch.func.functional_call(layer, given, x))(
                dict(layer.named_parameters())
            )
            clean = layer(x)
            squares = sum(one.flatten(clean.dim()).square().sum(-1) for one in slopes.values())
            with mock.patch("torch.randn_like", torch.ones_like):
                torch.testing.assert_close(add_noise(layer, 0.1)(x) - clean, 0.1 * squares.sqrt())

    def test_noise_is_on_in_training_and_sampling_only(self):
        x = torch.randn(5, 2, 4, 4)
        clean, net = network(), add_noise(network(), {"3": 0.1})

        self.assertEqual(list(net.state_dict()), list(clean.state_dict()))
        self.assertTrue(torch.equal(net[0](x), clean[0](x)))
        self.assertFalse(torch.equal(copy.deepcopy(net)(x), clean(x)))
        with sampling(net.eval()):
            self.assertFalse(torch.equal(net(x), net(x)))
        self.assertTrue(torch.equal(net(x), clean(x)))
        self.assertTrue(torch.equal(add_noise(net.train(), 0)(x), clean(x)))
        with self.assertRaisesRegex(ensgd.BadInput, "named 'head'; there are 0, 3"):
            add_noise(net, {"head": 0.1})

    def test_a_resumed_training_goes_on_alike(self):
        x = torch.randn(5, 2, 4, 4)

        def train(rule, steps, saved=None):
            net = network()
            optimizer = torch.optim.Adam(net.parameters())
            add_noise(net, 0.1, rule, optimizer)
            if saved:
                net.load_state_dict(saved[0])
                optimizer.load_state_dict(saved[1])
            for step in steps:
                torch.manual_seed(step)
                optimizer.zero_grad()
                net(x).square().mean().backward()
                optimizer.step()
            return net.state_dict(), optimizer.state_dict()

        for rule in "moving", "sqgrad", "invsqgrad":
            resumed = train(rule, range(3, 6), train(rule, range(3)))[0]
            self.assertEqual(list(resumed), list(network().state_dict()))
            torch.testing.assert_close(resumed, train(rule, range(6))[0], rtol=0, atol=0)

    def test_it_compiles_to_one_graph_and_survives_autocast(self):
        x = 300 * torch.randn(5, 2, 4, 4)
        net = add_noise(network(), 0.1)
        torch.manual_seed(1)
        eager = net(x)
        compiled = torch.compile(net, backend="aot_eager", fullgraph=True)
        torch.manual_seed(1)

        torch.testing.assert_close(compiled(x), eager)
        self.assertTrue(torch.equal(compiled.eval()(x), network()(x)))
        with torch.autocast("cpu", torch.float16):
            half = net.train()(x)
        self.assertEqual((half.dtype, bool(half.isfinite().all())), (torch.float16, True))


if __name__ == "__main__":
    torch.set_num_threads(1)
    if len(sys.argv) > 1:
        torch.set_default_dtype(torch.float64)
        for case in sorted(Path(sys.argv[1]).iterdir()):
            PackageCase(case).run()
    else:
        unittest.main()
