"""Writes saved.zip: small files as pandas, pyarrow, openpyxl and Pillow save them.

Each image has a PNG of what Pillow reads in it beside it.
"""
import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from PIL import Image, ImageOps

random = np.random.default_rng(0)
files = {}


def save(name, write):
    out = io.BytesIO()
    write(out)
    files[name] = out.getvalue()


def picture(name, image, **options):
    kind = Image.registered_extensions()[Path(name).suffix]
    save(f"images/{name}", lambda out: image.save(out, kind, **options))
    read = ImageOps.exif_transpose(Image.open(io.BytesIO(files[f"images/{name}"])))
    save(f"pillow/{name}.png", lambda out: read.convert("RGB").save(out, "PNG"))


def book(out, second_header):
    workbook = openpyxl.Workbook()
    workbook.active.append(second_header)
    sheet = workbook.create_sheet("Visits")
    for row in [["Spring survey"], [], list(table.columns), *table.values.tolist()]:
        sheet.append([None if pd.isna(cell) else cell for cell in row])
    workbook.save(out)


def hugging_face(out, columns):
    features = {"label": {"names": ["bad", "good"], "_type": "ClassLabel"}}
    metadata = {"huggingface": json.dumps({"info": {"features": features}})}
    pq.write_table(pa.table(columns, metadata=metadata), out)


noise = Image.fromarray(random.integers(0, 256, (6, 9, 3), dtype=np.uint8))
inks = Image.frombytes("CMYK", (9, 6), random.bytes(9 * 6 * 4))
picture("cmyk.jpg", inks)
picture("cmyk.tif", inks)
picture("float.tif", noise.convert("F"))
picture("dark-16-bit.png", Image.fromarray(np.array(noise)[:, :, 0].astype("uint16")))
picture("lossless.webp", noise, lossless=True)
picture("lossy.webp", noise.resize((36, 24), Image.BICUBIC), quality=90)
for orientation in range(2, 9):
    exif = Image.Exif()
    exif[274] = orientation
    picture(f"exif-{orientation}.jpg", noise, exif=exif)

table = pd.DataFrame({
    "city": ["Zürich", "New York", None] * 4,
    "seen": pd.date_range("2024-01-09 06:00", periods=12, freq="25h"),
    "size": np.arange(12) * 1.125,
    "label": ["cat", "dog"] * 6,
    "age": [31, None, 45, 27] * 3})
save("table.csv", lambda out: table.to_csv(out, index=False))
save("table.txt", lambda out: table.to_csv(out, index=False, sep=" "))
save("table.jsonl", lambda out: table.to_json(out, orient="records", lines=True, date_format="iso"))
save("table.json", lambda out: table.to_json(out, orient="records", date_format="iso", indent=1))
save("by-column.json", lambda out: table.to_json(out, date_format="iso"))
save("table.parquet", lambda out: table.astype({"size": "float16"}).to_parquet(out))
save("int96.parquet", lambda out: table.to_parquet(out, use_deprecated_int96_timestamps=True))
save("brotli.parquet", lambda out: table.to_parquet(out, compression="brotli"))
save("table.feather", table.to_feather)
save("table.npz", lambda out: np.savez(out, x=np.arange(4)))
save("table.xlsx", lambda out: book(out, ["Notes"]))
save("two-tables.xlsx", lambda out: book(out, ["x", "label"]))
images = [{"bytes": files[f"pillow/exif-{n}.jpg.png"], "path": None} for n in (2, 3, 4, 2, 3)]
save("images.parquet", lambda out: hugging_face(out, {"image": images, "label": [0, 1, 0, 1, -1]}))

with zipfile.ZipFile(Path(__file__).with_name("saved.zip"), "w", zipfile.ZIP_DEFLATED) as archive:
    for name, content in files.items():
        archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
