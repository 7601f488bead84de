"""Takes rows through a pandas frame and through ONNX Runtime, for SameAnswerTest.

same_answers.py ROWS.jsonl KINDS.json MODEL.onnx FRAME.parquet

Saves the frame with the types that pandas has for each kind, and prints the runtime's outputs.
"""
import json
import sys

import numpy as np
import onnxruntime
import pandas as pd

rows, kinds, model, saved = sys.argv[1:]
with open(rows, encoding="utf-8") as lines:
    frame = pd.DataFrame([json.loads(line) for line in lines])
with open(kinds, encoding="utf-8") as file:
    kind_of = json.load(file)

numbers = {}
for name, kind in kind_of.items():
    cells = frame[name]
    if kind in ("DATE", "DATE_TIME"):
        frame[name] = pd.to_datetime(cells, format="ISO8601")
        numbers[name] = (frame[name] - pd.Timestamp(0)) / pd.Timedelta(days=1)
    elif kind == "TIME":
        times = pd.to_datetime(cells, format="%H:%M:%S")
        frame[name] = times.dt.time.where(cells.notna(), None)
        numbers[name] = (times - times.dt.normalize()).dt.total_seconds()
    elif kind == "DURATION":
        spelled = cells.str.removeprefix("PT").str.lower().str.replace("m", "min")
        frame[name] = pd.to_timedelta(spelled).astype("timedelta64[ms]")
        numbers[name] = frame[name].dt.total_seconds()
    elif kind in ("WORD", "CODE", "POSTCODE"):
        frame[name] = cells.astype("category")
    else:
        numbers[name] = cells.astype("Float64").to_numpy(float, na_value=np.nan)
frame.to_parquet(saved)

session = onnxruntime.InferenceSession(model)
TYPES = {"tensor(float)": np.float32, "tensor(double)": np.float64}
feed = {
    each.name: np.asarray(numbers[each.name], TYPES[each.type])[:, None]
    if each.type in TYPES
    else frame[each.name].astype(object).fillna("").to_numpy(object)[:, None]
    for each in session.get_inputs()
}
print(json.dumps(session.run(None, feed)[0][:, 0].tolist()))
