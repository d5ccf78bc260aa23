"""Too much input is refused quickly, and before it takes the memory."""

import gzip
import io
import json
import struct
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from ccge.common.errors import TableError
from ccge.reading.files.limits import MB, WEB
from ccge.reading.read import read_tables
from tests.reading.forms import assert_same, files, frames, workbook, zipped
from tests.synthetic import synthetic_tables

CAPPED_READER = """
import json, pathlib, resource, sys, time
from ccge.common.errors import TableError
from ccge.reading.files.limits import WEB
from ccge.reading.read import read_tables
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 250_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
results = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    start = time.process_time()
    try:
        read_tables(path, limits=WEB)
    except TableError as error:
        results[path.name] = str(error), time.process_time() - start
print(json.dumps(results))
"""


def repeated(name, piece, megabytes):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as file,
    ):
        for _ in range(megabytes):
            file.write(piece * (MB // len(piece)))
    return buffer.getvalue()


def understated(data):
    """A zip of one file whose directory says that it holds 100 bytes."""
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + struct.pack("<I", 100) + data[at + 4 :]


def with_sheet(xml, text="x"):
    with zipfile.ZipFile(io.BytesIO(workbook({"flows_2017": [[text]]}))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {"xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{xml}</sheetData></worksheet>"})


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is set through Linux's /proc")
@pytest.mark.slow
def test_refusals_under_a_memory_cap(tmp_path):
    bomb, first = repeated("flows_2017.csv", b"0,", 501), '<row r="1"><c r="A1"><v>1</v></c></row>'
    cases = {
        "bomb.zip": (bomb, "unpacks to more than the limit here, 500 MB"),
        "understated.zip": (understated(bomb), "damaged"),
        "one-table.zip": (repeated("flows_2017.csv", b"0,", 100), "single table of 100 MB"),
        "one-line.zip": (repeated("flows_2017.csv", b"0,", 40), "cells"),
        "empty-lines.zip": (repeated("flows_2017.csv", b"\n", 40), "rows"),
        "bomb.csv.gz": (gzip.compress(b"0," * (50 * MB), 1), "single table of"),
        "many.zip": (zipped({f"{k}.csv": b"" for k in range(6000)}), "more than 5,000 files"),
        "wide_2017.csv": (b"code," + b",".join(b"s%d" % k for k in range(3000)), "1,000 sectors"),
        "far.xlsx": (with_sheet(first + '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "XFD1048576"),
        "far-unnumbered.xlsx": (
            with_sheet(f'{first}<row r="900000">{"<c/>" * 9000}<c><v>1</v></c></row>'),
            "as far as",
        ),
        "text.xlsx": (
            with_sheet(("<row>" + '<c t="s"><v>0</v></c>' * 200 + "</row>") * 200, "x" * 30_000),
            "more text",
        ),
        "old.xls": (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .xlsx"),
        "heavy_2017.csv": (b"", "limit here is 50 MB"),
    }
    for name, (data, _) in cases.items():
        (tmp_path / name).write_bytes(data)
    with (tmp_path / "heavy_2017.csv").open("wb") as sparse:
        sparse.truncate(900 * MB)
    command = [sys.executable, "-c", CAPPED_READER, str(tmp_path)]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[3])
    assert run.returncode == 0, run.stderr
    results = json.loads(run.stdout)
    for name, (_, expected) in cases.items():
        message, seconds = results[name]
        assert expected in message
        assert seconds < 3


def test_the_limit_on_sectors_is_exact():
    limits = replace(WEB, sectors=12)
    assert len(read_tables(frames(synthetic_tables(12)), limits=limits).sectors) == 12
    with pytest.raises(TableError, match="has 13 sectors, and the limit here is 12"):
        read_tables(frames(synthetic_tables(13)), limits=limits)


def test_the_cells_of_all_years_count_together():
    with pytest.raises(TableError, match=r"flows_2017.* more than 100 cells"):
        read_tables(frames(), limits=replace(WEB, unpacked_bytes=1600))


def test_nothing_in_an_archive_is_written_to_disk(tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    assert_same(read_tables({"tables.zip": zipped({f"../{name}": data for name, data in files().items()})}))
    assert [path.name for path in tmp_path.rglob("*")] == ["inner"]
