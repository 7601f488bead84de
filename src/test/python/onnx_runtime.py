"""Compares ONNX Runtime with ensgd: onnx_runtime.py MODEL.onnx INPUT PREDICTIONS.parquet.

INPUT is a CSV or an IDX file. Prints one JSON object. A regression's difference is relative.
"""
import json
import re
import sys
from typing import Any

import numpy as np
import onnx
import onnxruntime
import pandas as pd
import pyarrow.parquet as pq


def feed(argument: Any, path: str) -> np.ndarray:
    if argument.name == "pixels":
        pixels = np.fromfile(path, np.uint8, offset=16)
        return pixels.reshape(-1, *argument.shape[1:]).astype(np.float32)
    table = pd.read_csv(path)
    if argument.name == "tokens":
        words = [re.findall(r"\w\w+", text.lower()) for text in table.iloc[:, 0]]
        return pd.DataFrame(words).fillna("").to_numpy(object)
    column = table[argument.name.rstrip("_")]
    if argument.type == "tensor(string)":
        return column.fillna("").astype(str).to_numpy(object)[:, None]
    if "Date" in argument.name:
        days = pd.to_datetime(column, dayfirst=True) - pd.Timestamp("1970-01-01")
        column = days / pd.Timedelta(days=1)
    return column.to_numpy(np.float32 if argument.type == "tensor(float)" else np.float64)[:, None]


def spelled(arguments: list[Any]) -> str:
    return ", ".join(
        f"{each.name} {each.type[7:-1]} [{', '.join(map(str, each.shape))}]" for each in arguments
    )


def main(model: str, path: str, predictions: str) -> None:
    onnx.checker.check_model(model, full_check=True)
    session = onnxruntime.InferenceSession(model)
    inputs = {each.name: feed(each, path) for each in session.get_inputs()}
    theirs, *chosen = session.run(None, inputs)
    metadata = session.get_modelmeta().custom_metadata_map
    # Arrow's threads can abort a Python that exits soon after them.
    table = pq.ParquetFile(predictions).read(use_threads=False).to_pandas(use_threads=False)
    if "classes" in metadata:
        ours = table[["probability_" + name for name in json.loads(metadata["classes"])]].to_numpy()
        difference = np.abs(theirs - ours)
        for index in chosen:
            names = np.array(json.loads(metadata["classes"]))[index]
            difference += names != table[["prediction"]].to_numpy()
    else:
        ours = table[["prediction"]].to_numpy()
        difference = np.abs(theirs / ours - 1)
    found = {
        "difference": difference.max(),
        "spread": np.ptp(ours[:, 0]),
        "signature": spelled(session.get_inputs()) + " -> " + spelled(session.get_outputs()),
        "metadata": {key: value for key, value in metadata.items() if not key.endswith(".json")},
    }
    print(json.dumps(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
