"""The baseline of PredictBenchmark: pandas with ONNX Runtime on one thread, from file to file.

    pandas_predict.py predict MODEL.onnx INPUT OUTPUT   CSV or Parquet, by the names
    pandas_predict.py convert CSV PARQUET
    pandas_predict.py compare ONE OTHER                 prints the first chunk's largest difference
"""
import json
import sys
from typing import Iterator

import numpy as np
import onnxruntime
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

CHUNK = 1 << 19
BATCH = 1 << 12  # Keeps the activations in the cache.


def read(path: str) -> Iterator[pd.DataFrame]:
    if path.endswith(".csv"):
        return iter(pd.read_csv(path, chunksize=CHUNK))
    return (batch.to_pandas() for batch in pq.ParquetFile(path).iter_batches(CHUNK))


def write(chunks: Iterator[pd.DataFrame], path: str) -> None:
    writer = None
    for number, chunk in enumerate(chunks):
        if path.endswith(".csv"):
            chunk.to_csv(path, index=False, header=number == 0, mode="a" if number else "w")
        else:
            table = pa.Table.from_pandas(chunk, preserve_index=False)
            writer = writer or pq.ParquetWriter(path, table.schema)
            writer.write_table(table)
    if writer:
        writer.close()


def predict(model: str, source: str, target: str) -> None:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    pa.set_cpu_count(1)
    session = onnxruntime.InferenceSession(model, options)
    classes = np.array(json.loads(session.get_modelmeta().custom_metadata_map["classes"]), object)

    def answer(chunk: pd.DataFrame) -> pd.DataFrame:
        columns = {
            each.name: chunk[each.name].fillna("").to_numpy(object)
            if each.type == "tensor(string)"
            else chunk[each.name].to_numpy(np.float32)
            for each in session.get_inputs()
        }
        batches = (
            {name: values[at : at + BATCH, None] for name, values in columns.items()}
            for at in range(0, len(chunk), BATCH)
        )
        found = np.concatenate([session.run(None, batch)[0] for batch in batches])
        answers = pd.DataFrame(found, columns="probability_" + classes)
        answers.insert(0, "prediction", classes[found.argmax(axis=1)])
        return answers

    write(map(answer, read(source)), target)


def compare(one: str, other: str) -> None:
    first, second = (next(read(path)).iloc[:, 1:].to_numpy() for path in (one, other))
    print(np.abs(first - second).max())


def convert(source: str, target: str) -> None:
    gaps = pyarrow.csv.ConvertOptions(strings_can_be_null=True)
    pq.write_table(pyarrow.csv.read_csv(source, convert_options=gaps), target)


if __name__ == "__main__":
    {"predict": predict, "compare": compare, "convert": convert}[sys.argv[1]](*sys.argv[2:])
