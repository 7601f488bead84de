"""Writes typed.zip: one table with the types that Parquet lacks, as pandas and Arrow save it.

python make_typed.py    # needs pandas and pyarrow
"""

import datetime
import io
import zipfile

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

ROWS = range(12)
frame = pd.DataFrame(
    {
        "wait": pd.to_timedelta([90 * row**2 for row in ROWS], unit="m"),
        "shop": pd.Categorical([10 + row % 3 for row in ROWS]),
        "clock": [datetime.time(2 * row, 30) for row in ROWS],
        "at": pd.to_datetime([f"2024-{row + 1}-15 09:00" for row in ROWS]).tz_localize(
            "America/New_York"
        ),
        "label": [row % 2 for row in ROWS],
    }
)
pairs = [[("a", row % 5), ("b", row % 4)][:: 1 if row % 2 else -1] for row in ROWS]

with zipfile.ZipFile("typed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for unit in ("s", "ms", "us", "ns"):
        table = pa.Table.from_pandas(frame.astype({"wait": f"timedelta64[{unit}]"}))
        table = table.append_column("m", pa.array(pairs, pa.map_(pa.string(), pa.int64())))
        content = io.BytesIO()
        pq.write_table(table, content)
        archive.writestr(f"{unit}.parquet", content.getvalue())
    flat = frame.assign(**{"m.a": [row % 5 for row in ROWS], "m.b": [row % 4 for row in ROWS]})
    flat["at"] = flat["at"].dt.tz_localize(None)
    archive.writestr("pandas.csv", flat.to_csv(index=False))
