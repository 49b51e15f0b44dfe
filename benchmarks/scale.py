"""How time and memory grow with size: `python -m benchmarks.scale [NAME]`, on Linux or macOS.

Each study is a whole `tablier run --no-pictures`. The memory is that of its largest process.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

import tablier
from benchmarks.worked.reading import example

Study = dict[str, Any]
_MEMORY = 4.0  # GB


def _slab(size: float) -> Study:
    return example("skew-slab") | {"mesh": {"size": size}}


def _deck(spans: int, per_span: int) -> Study:
    """The ribbed deck under A(l) and Bc, each span with tendons of its own, all different."""
    study = example("ribbed-deck")
    tendons = [
        {
            "name": f"{span + 1}.{rank + 1}",
            "strand": "T15",
            "strands": max(48 // per_span, 1),
            "jacking": 1416,
            "day": 15,
            "profile": [
                {"x": 20 * span, "z": 1.1 + 0.001 * rank},
                {"x": 20 * span + 10, "z": 0.15 + 0.001 * rank, "slope": 0},
                {"x": 20 * span + 20, "z": 1.1 + 0.001 * rank},
            ],
        }
        for span in range(spans)
        for rank in range(per_span)
    ]
    return study | {"deck": {"spans": [20] * spans}, "tendons": tendons, "output": {}}


class Series(NamedTuple):
    study: Callable[[Any], Study]
    sizes: tuple[float, ...]
    counted: str  # a value of the results; otherwise the size itself
    power: int  # of that count, by which the work grows
    why: str


SERIES = {
    "nodes": Series(_slab, (0.8, 0.4, 0.225), "nodes", 2, "a surface on all nodes, for each node"),
    "spans": Series(lambda n: _deck(n, 4), (3, 10, 30), "", 2, "a line on all spans, for each"),
    "tendons": Series(lambda n: _deck(3, n // 3), (30, 90, 300), "", 1, "each has its losses"),
}


def _measured(study: Study) -> tuple[float, float, dict[str, float]]:
    with tempfile.TemporaryDirectory() as name:
        (file := Path(name, "study.toml")).write_text(tomli_w.dumps(study), encoding="utf-8")
        line = [sys.executable, "-m", "tablier", "run", str(file), "--no-pictures", "--out", name]
        start, process = time.perf_counter(), subprocess.Popen(line, stdout=subprocess.DEVNULL)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return time.perf_counter() - start, peak / 1e9, tablier.load_results(name).values


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("name", nargs="?", choices=SERIES, help="one series; all by default")
    asked, status = parser.parse_args().name, 0
    print("| Size | Time, s | Memory, GB | Power of the time | Power of the work | Verdict |")
    print("|---" * 6 + "|")
    for name in [asked] if asked else SERIES:
        series, before = SERIES[name], None
        for size in series.sizes:
            seconds, memory, values = _measured(series.study(size))
            count = values.get(series.counted, size)
            power = math.log(seconds / before[1], count / before[0]) if before else 0
            verdict = "LARGE" if memory > _MEMORY else "STEEP" if power > series.power else "ok"
            status, before = status or int(verdict != "ok"), (count, seconds)
            cells = (
                f"{count:,} {name}",
                f"{seconds:.1f}",
                f"{memory:.2f}",
                f"{power:.1f}" * bool(power),
            )
            print(
                "|", " | ".join((*cells, f"{series.power}: {series.why}", verdict)), "|", flush=True
            )
    return status


if __name__ == "__main__":
    sys.exit(main())
