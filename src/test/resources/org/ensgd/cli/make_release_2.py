"""Writes release-0.2.0.zip: tables, the models that release 0.2.0 trained on them, and its answers.

python make_release_2.py LAUNCHER    # that release's jobs/ensgd; needs pandas, pyarrow and openpyxl
"""

import datetime
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

SWEEPS = {
    "numbers.csv": "label: y",
    "mixed.csv": "label: y, categorical: [zip, size], text: note",
    "prices.csv": "label: price, task: regression, ignore: y",
    "typed.parquet": "label: y",
    "clock.xlsx": "label: y",
}
ROWS = 150
random = np.random.default_rng(0)
a, b = random.normal(size=(2, ROWS)).round(2)
y = np.where(np.argsort(np.argsort(a)) < 5, "rare", np.where(a + b > 0, "1.0", "2,000"))
at = pd.Timestamp("2024-01-01T00:00-05:00") + pd.to_timedelta(random.integers(9e5, size=ROWS), "m")
numbers = pd.DataFrame({"Side A": a, "b": b, "fee": 14.5, "y": y})
mixed = numbers.assign(
    b=np.where(a > 1, np.nan, b),
    code=random.choice(["01", "02", "X9", "true"], ROWS),
    zip=random.choice(["04100", "4100", "61300"], ROWS),
    size=random.choice(["1,000", "1", "2.50"], ROWS),
    at=at,
    day=at.strftime("%d/%m/%Y"),
    hour=at.strftime("%H:00:00"),
    note=random.choice(["good day", "bad day"], ROWS),
)
typed = numbers.assign(
    wait=pd.to_timedelta(random.integers(99, size=ROWS), "h").astype("timedelta64[ms]"),
    shop=pd.Categorical(random.integers(4, size=ROWS)),
    hour=[datetime.time(row % 4) for row in range(ROWS)],
    at=at,
)

with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)

    def ensgd(*words):
        subprocess.run([sys.argv[1], *words], cwd=folder, check=True)

    numbers.to_csv(folder / "numbers.csv", index=False)
    mixed.to_csv(folder / "mixed.csv", index=False)
    numbers.assign(price=1000 + 50 * a).to_csv(folder / "prices.csv", index=False)
    numbers.assign(time=typed.hour).to_excel(folder / "clock.xlsx", index=False)
    maps = pa.array([[("k", value)] for value in b], pa.map_(pa.string(), pa.float64()))
    pq.write_table(pa.Table.from_pandas(typed).append_column("m", maps), folder / "typed.parquet")
    numbers.assign(b=b * 40, fee=15).to_csv(folder / "far.csv", index=False)
    for name, keys in SWEEPS.items():
        dataset = f"{{train: {name}, {keys}}}"
        (folder / f"{name}.yaml").write_text(
            f"base: {{dataset: {dataset}, model: dense 6, epochs: 5, learning_rate: 0.02}}\n"
        )
        ensgd("run", f"{name}.yaml", "--out", f"{name}.results")
        ensgd("predict", f"{name}.results", "best", name, "--out", f"{name}.answers.csv")
    ensgd("predict", "numbers.csv.results", "best", "far.csv", "--out", "far.answers.csv")
    ensgd("export", "mixed.csv.results", "best", "mixed.onnx")
    kept = ("ensgd.json", "records/*", "models/*", "preprocessing/*", "sweeps/*")
    with zipfile.ZipFile("release-0.2.0.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for pattern in ("[!.]*", *(f"*.results/{name}" for name in kept)):
            for file in sorted(path for path in folder.glob(pattern) if path.is_file()):
                archive.write(file, file.relative_to(folder))
