#!/usr/bin/env python3
"""Time to first fix of `gnss-dgps live` and of RTKLIB's forward filter, from many starts in each real recording.

Usage: first-fix.py GNSS_DGPS CASES_FOLDER [STARTS]. RTKLIB is the `rnx2rtkp` on the PATH, with the settings of each case's peer.json.
"""
import csv
import datetime as dt
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

WINDOW_S = 1800
GPS_EPOCH = dt.datetime(1980, 1, 6)
WEEK_S = 604800
Fix = tuple[float, tuple[float, ...]]


def ours(command: str, case: dict, files: list[Path], out: Path, span: list[str]) -> list[dict]:
    base, rover, *navigation = files
    position = ",".join(map(str, case["base_ecef"]))
    subprocess.run([command, "live", "--base", base, "--rover", rover, "--nav", *navigation, f"--base-ecef={position}",
                    "--base-antenna-height", "0", "--rover-antenna-height", "0", *span, "-o", out], capture_output=True, check=True)
    return list(csv.DictReader(out.open()))


def seconds(row: dict) -> float:
    return int(row["gps_week"]) * WEEK_S + float(row["gps_tow"])


def rtklib(case: dict, files: list[Path], settings: Path, first: dt.datetime, last: dt.datetime) -> Fix | None:
    base, rover, *navigation = files
    span = ["-ts", *f"{first:%Y/%m/%d %H:%M:%S.%f}".split(), "-te", *f"{last:%Y/%m/%d %H:%M:%S}".split()]
    with subprocess.Popen(["rnx2rtkp", "-k", settings, *span, "-r", *map(str, case["base_ecef"]), rover, base, *navigation],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        for words in (line.split() for line in process.stdout or [] if not line.startswith("%")):
            if words[5] == "1":
                process.kill()
                return int(words[0]) * WEEK_S + float(words[1]), tuple(map(float, words[2:5]))
    return None


def summary(starts: list[float], fixes: list[Fix | None], truth_at) -> str:
    """A first fix over 0.2 m from the reference is wrong. Where there is no reference at its time, it cannot be judged."""
    times = sorted(max(fix[0] - start, 0) if fix else math.inf for start, fix in zip(starts, fixes))
    wrong = sum(math.dist(fix[1], truth) > 0.2 for fix in fixes if fix and (truth := truth_at(fix[0])))
    show = lambda time: "none" if math.isinf(time) else f"{time:.0f}"
    return f"{show(times[len(times) // 2])} | {show(times[len(times) * 9 // 10])} | {wrong}"


def measure(command: str, folder: Path, count: int, scratch: Path) -> str:
    case = json.loads((folder / "case.json").read_text())
    files = [folder / name for name in (case["base"], case["rover"], *case["nav"])]
    settings = scratch / "rtklib.conf"
    settings.write_text(json.loads((folder / "peer.json").read_text())["live"]["settings"].replace(";", "\n") + "\n")
    track = {}
    if "truth_file" in case:
        track = {round(seconds(row)): [float(row[axis]) for axis in "xyz"] for row in csv.DictReader((folder / case["truth_file"]).open())}
    truth_at = lambda time: track.get(round(time)) if track else case["truth_ecef"]

    epochs = [seconds(row) for row in ours(command, case, files, scratch / "all.csv", ["--mode", "code"])]
    starts = sorted({epochs[i * (2 * len(epochs) // 3) // count] for i in range(count)})
    own, peer = [], []
    for start in starts:
        first, last = (GPS_EPOCH + dt.timedelta(seconds=time) for time in (start - 0.1, start + WINDOW_S))
        rows = ours(command, case, files, scratch / "part.csv", ["--start", first.isoformat(), "--end", last.isoformat()])
        own.append(next(((seconds(row), tuple(float(row[f"{axis}_m"]) for axis in "xyz")) for row in rows if row["quality"] == "fixed"), None))
        peer.append(rtklib(case, files, settings, first, last))
    return f"| {case['name']} | {len(starts)} | {summary(starts, own, truth_at)} | {summary(starts, peer, truth_at)} |"


print("| Recording | Starts | Median, s | 90%, s | Wrong | RTKLIB: median | 90% | Wrong |\n|---|--:|--:|--:|--:|--:|--:|--:|")
with tempfile.TemporaryDirectory() as temporary:
    for each in sorted(Path(sys.argv[2]).iterdir()):
        print(measure(sys.argv[1], each, int(sys.argv[3]) if len(sys.argv) > 3 else 20, Path(temporary)), flush=True)
