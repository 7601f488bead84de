"""PyTorch with an ENSGD layer as the trial of a sweep: jobs/ensgd run examples/noisy_torch.yaml"""

import json
import os
from pathlib import Path

import torch
from torch import nn


class EnsgdLinear(nn.Linear):
    """Acts in training as if each example had its own Gaussian noise on the weights and biases.

    That is one draw for each output, with the deviation sigma * sqrt(1 + |x|^2).
    """

    def __init__(self, inputs: int, outputs: int, sigma: float) -> None:
        super().__init__(inputs, outputs)
        self.sigma = sigma

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        mean = super().forward(x)
        if not self.training:
            return mean
        deviation = self.sigma * (1 + x.square().sum(-1, keepdim=True)).sqrt()
        return mean + deviation * torch.randn_like(mean)


def main() -> None:
    given = json.loads(Path(os.environ["ENSGD_PARAMS"]).read_text())
    torch.manual_seed(0)
    x = torch.randn(1000, 10)
    y = (x[:, 0] * x[:, 1] + 0.3 * torch.randn(1000) > 0).long()

    torch.manual_seed(given["seed"])
    sigma = given["sigma"]
    model = nn.Sequential(EnsgdLinear(10, 64, sigma), nn.ReLU(), EnsgdLinear(64, 2, sigma))
    optimizer = torch.optim.Adam(model.parameters(), given["learning_rate"])
    saved = Path(os.environ["ENSGD_CHECKPOINT"], "state.pt")
    done = 0
    if saved.exists():
        done, weights, moments, random = torch.load(saved, weights_only=True)
        model.load_state_dict(weights)
        optimizer.load_state_dict(moments)
        torch.set_rng_state(random)

    for epoch in range(done + 1, given["epochs"] + 1):
        model.train()
        for batch in torch.randperm(700).split(32):
            optimizer.zero_grad()
            nn.functional.cross_entropy(model(x[batch]), y[batch]).backward()
            optimizer.step()
        loss = nn.functional.cross_entropy(model.eval()(x[700:]), y[700:]).item()
        # Save first, and then report.
        state = [epoch, model.state_dict(), optimizer.state_dict(), torch.get_rng_state()]
        torch.save(state, saved)
        with open(os.environ["ENSGD_METRICS"], "a") as metrics:
            print(json.dumps({"epoch": epoch, "loss": loss}), file=metrics)


if __name__ == "__main__":
    main()
