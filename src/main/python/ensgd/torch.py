"""ENSGD for any PyTorch network. It needs no Java.

    net = ensgd.torch.add_noise(net, sigma=0.02)

In training, each ``Linear`` and ``Conv2d`` then acts as if every example had its own Gaussian noise
on the weights and biases. A convolution draws anew at each position.
"""
from __future__ import annotations

import contextlib
import math
from typing import Any, Iterator, Mapping, TypeVar

import torch
from torch import Tensor, nn

from ._errors import BadInput

Net = TypeVar("Net", bound=nn.Module)

_PARAMETERIZATIONS = ("isotropic", "moving", "sqgrad", "invsqgrad")
_LEAST_VARIANCE = 1e-12
_MOVING_WINDOW = 5


def add_noise(
    net: Net,
    sigma: float | Mapping[str, float] = 0.02,
    parameterization: str = "isotropic",
    optimizer: torch.optim.Optimizer | None = None,
    scale_gradient: bool = True,
) -> Net:
    """Changes the network in place, and returns it. Its ``state_dict`` stays as it is.

    Call it again to change σ; 0 turns the noise off.

    :param sigma: the weights' deviation; or one for each layer's name, and none for the others
    :param parameterization: how the noise is shared out among a layer's weights
    :param optimizer: needed by all but ``isotropic``, which follow the gradients of its steps.
        Their history is saved in its ``state_dict``.
    :param scale_gradient: whether the gradient flows through the noise's size
    """
    if parameterization not in _PARAMETERIZATIONS:
        raise BadInput(f"parameterization must be one of {', '.join(_PARAMETERIZATIONS)}")
    if parameterization != "isotropic" and optimizer is None:
        raise BadInput(f"{parameterization} follows the gradients; pass optimizer=")
    kinds = (nn.Linear, nn.Conv2d)
    layers = {name: one for name, one in net.named_modules() if isinstance(one, kinds)}
    if not layers:
        raise BadInput("the network has no Linear or Conv2d to add noise to")
    sigmas = dict(sigma) if isinstance(sigma, Mapping) else dict.fromkeys(layers, sigma)
    for name, value in sigmas.items():
        if name not in layers:
            raise BadInput(f"no Linear or Conv2d is named {name!r}; there are {', '.join(layers)}")
        if not (math.isfinite(value) and value >= 0):
            raise BadInput(f"sigma must be 0 or more, not {value}")
    history = None
    if parameterization != "isotropic":
        history = vars(optimizer).get("_ensgd_history") or _History(optimizer)
        history.follow(parameterization, list(layers.values()))
    for name, layer in layers.items():
        noise = _noise_of(layer)
        if noise is None:
            noise = _Noise()
            layer.register_forward_hook(noise, prepend=True)
        noise.sigma = float(sigmas.get(name, 0))
        noise.is_isotropic = history is None
        noise.scale_gradient = scale_gradient
    return net


@contextlib.contextmanager
def sampling(net: nn.Module) -> Iterator[None]:
    """Keeps the noise on in ``eval`` mode too, so that each prediction is another draw."""
    noises = {one: one.always for one in map(_noise_of, net.modules()) if one is not None}
    if not noises:
        raise BadInput("the network has no noise; call add_noise first")
    try:
        for noise in noises:
            noise.always = True
        yield
    finally:
        for noise, before in noises.items():
            noise.always = before


def _noise_of(layer: nn.Module) -> _Noise | None:
    return next((one for one in layer._forward_hooks.values() if isinstance(one, _Noise)), None)


class _Noise:
    """A layer's forward hook. It draws the output that noisy weights would give."""

    def __init__(self) -> None:
        self.sigma = 0.0
        self.is_isotropic = True
        self.scale_gradient = True
        self.always = False

    def __call__(self, layer: Any, inputs: tuple[Tensor, ...], mean: Tensor) -> Tensor:
        if self.sigma == 0 or not (layer.training or self.always):
            return mean
        x = inputs[0] if self.scale_gradient else inputs[0].detach()
        # Squares overflow in half precision.
        x = x.to(torch.promote_types(x.dtype, torch.float32))
        if self.is_isotropic and isinstance(layer, nn.Linear):
            # All units share one deviation, so no second product is needed.
            spread = torch.linalg.vector_norm(x, dim=-1, keepdim=True)
            spread = spread if layer.bias is None else spread.hypot(spread.new_ones(()))
        else:
            with torch.autocast(x.device.type, enabled=False):
                variance = (_by_patch if self.is_isotropic else _weighted)(layer, x * x)
            spread = variance.clamp_min(_LEAST_VARIANCE / self.sigma**2).sqrt()
        return torch.addcmul(mean, spread.to(mean.dtype), torch.randn_like(mean), value=self.sigma)


def _by_patch(layer: Any, squares: Tensor) -> Tensor:
    """The channels of a group share a variance, so one kernel of ones gives it."""
    by_group = squares.unflatten(-3, (layer.groups, -1)).sum(-3)
    ones = squares.new_ones(layer.groups, 1, *layer.kernel_size)
    variance = layer._conv_forward(by_group, ones, None) + (layer.bias is not None)
    if layer.groups == 1:
        return variance
    return variance.repeat_interleave(layer.out_channels // layer.groups, -3)


def _weighted(layer: Any, squares: Tensor) -> Tensor:
    weight = layer.weight_noise.to(squares.dtype)
    bias = None if layer.bias is None else layer.bias_noise.to(squares.dtype)
    if isinstance(layer, nn.Linear):
        return nn.functional.linear(squares, weight, bias)
    return layer._conv_forward(squares, weight, bias)


class _History:
    """An optimizer's past gradients, which give each parameter's variance in units of σ²."""

    def __init__(self, optimizer: Any) -> None:
        self._rules: dict[Tensor, tuple[str, nn.Module, str]] = {}
        self._states: dict[Tensor, dict[str, Tensor]] = {}
        optimizer._ensgd_history = self
        optimizer.register_step_pre_hook(self._observe)
        optimizer.register_state_dict_post_hook(self._save)
        optimizer.register_load_state_dict_pre_hook(self._load)

    def follow(self, rule: str, layers: list[Any]) -> None:
        for layer in layers:
            for name in ("weight", "bias"):
                parameter = getattr(layer, name)
                if parameter is None or self._rules.get(parameter) == (rule, layer, name):
                    continue
                self._rules[parameter] = rule, layer, name
                self._states.pop(parameter, None)
                # Before the first step nothing is known, and there is no noise.
                layer.register_buffer(f"{name}_noise", torch.zeros_like(parameter), False)

    @torch.no_grad()
    def _observe(self, optimizer: Any, args: Any, kwargs: Any) -> None:
        # A fused optimizer unscales the gradients only within its step, and may skip it.
        if getattr(optimizer, "found_inf", None):
            return
        scale = getattr(optimizer, "grad_scale", None)
        for group in optimizer.param_groups:
            is_apart = group.get("decoupled_weight_decay", isinstance(optimizer, torch.optim.AdamW))
            for parameter in group["params"]:
                if parameter not in self._rules or parameter.grad is None:
                    continue
                gradient = parameter.grad if scale is None else parameter.grad / scale
                state = self._states.setdefault(parameter, {})
                if self._rules[parameter][0] == "moving":
                    last = torch.cat([state.get("last", gradient[None][:0]), gradient[None]])
                    state["last"] = last = last[-_MOVING_WINDOW:]
                    spread = last.var(0).mean() if len(last) > 1 else gradient.new_zeros(())
                    state["spread"] = 0.99 * state.get("spread", 0) + 0.01 * spread
                else:
                    decay = 0 if is_apart else group.get("weight_decay", 0)
                    square = (gradient + decay * parameter).square()
                    state["square"] = 0.999 * state.get("square", 0) + 0.001 * square
                self._publish(parameter)

    def _publish(self, parameter: Tensor) -> None:
        rule, layer, name = self._rules[parameter]
        state = self._states[parameter]
        if rule == "moving":
            variance = (1 + 10 * state["spread"].sqrt()).square()
        else:
            raw = state["square"] if rule == "sqgrad" else 1 / (state["square"] + 1e-8)
            variance = torch.where(raw.mean() > 1e-30, raw / raw.mean(), 1.0)
        getattr(layer, f"{name}_noise").copy_(variance)

    def _save(self, optimizer: Any, saved: dict[str, Any]) -> None:
        saved["ensgd"] = [dict(self._states.get(parameter, {})) for parameter in self._rules]

    def _load(self, optimizer: Any, saved: dict[str, Any]) -> None:
        for parameter, state in zip(self._rules, saved.get("ensgd", ())):
            if state:
                self._states[parameter] = {key: one.to(parameter) for key, one in state.items()}
                self._publish(parameter)
