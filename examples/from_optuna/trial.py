"""One trial of sweep.yaml, which is study.py under ensgd."""

import json
import os
import pickle
from pathlib import Path

import model

given = json.loads(Path(os.environ["ENSGD_PARAMS"]).read_text())
state = Path(os.environ["ENSGD_CHECKPOINT"], "state.pickle")
# Without the state, a trial that goes on after a pause would start again.
done, best, network = (
    pickle.loads(state.read_bytes()) if state.exists() else (0, 0.0, model.build(given))
)

for epoch in range(done + 1, given["epochs"] + 1):
    accuracy = model.train_epoch(network)
    if accuracy > best:
        best = accuracy
        Path(os.environ["ENSGD_ARTIFACTS"], "model.pickle").write_bytes(pickle.dumps(network))
    state.write_bytes(pickle.dumps((epoch, best, network)))
    with open(os.environ["ENSGD_METRICS"], "a") as metrics:
        print(json.dumps({"epoch": epoch, "accuracy": accuracy}), file=metrics)
