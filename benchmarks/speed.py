"""Tablier and each peer on the same work, in one run: `python -m benchmarks.speed [NAME]`.

The peers come from the `bench` extra. The answers are compared before a ratio is given. Our
times are the best of five in a warm process; that of the command, of three cold starts.
"""

import argparse
import functools
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import tomli_w

import tablier
from benchmarks import peers
from tablier.checks import Layer, ultimate_moments
from tablier.fem import InfluenceSurfaces, ShellModel, mesh_patch
from tablier.models import Section, crossing

_SAMPLE = 60  # of the loaded nodes that OpenSees is timed on
_AXLES = [(0, 60), (4.5, 120), (6, 120), (10.5, 60), (15, 120), (16.5, 120)]


class Race(NamedTuple):
    work: str
    peer: str
    theirs: float
    ours: float
    target: float | None
    difference: float  # of the answers, over the greatest
    tolerance: float


def timed(work: Callable[[], Any], runs: int = 5) -> tuple[float, Any]:
    times = []
    for _ in range(runs):
        start, answer = time.perf_counter(), work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def _apart(ours: Any, theirs: Any) -> float:
    return float(np.abs(np.subtract(ours, theirs)).max() / np.abs(theirs).max())


def _slab(
    length: float,
    width: float,
    angle: float,
    divisions: tuple[int, int],
    depth: float,
    poisson: float,
) -> ShellModel:
    lean = width / 2 / np.tan(np.radians(angle))
    corners = [
        (-lean, -width / 2),
        (length - lean, -width / 2),
        (length + lean, width / 2),
        (lean, width / 2),
    ]
    nodes, quads = mesh_patch(corners, divisions)
    fixed, rows = np.zeros((len(nodes), 6), bool), divisions[1] + 1
    fixed[:, [0, 1, 5]] = fixed[:rows, 2] = fixed[-rows:, 2] = True
    return ShellModel(
        nodes=nodes,
        quads=quads,
        thickness=np.full(len(quads), depth),
        modulus=35e3,
        poisson=poisson,
        fixed=fixed,
    )


@functools.cache
def _baseline() -> tuple[ShellModel, np.ndarray, float, np.ndarray]:
    model = _slab(20, 12, 60, (60, 36), 0.9, 0.2)
    loaded = np.random.default_rng(0).choice(np.flatnonzero(~model.fixed[:, 2]), _SAMPLE, False)
    each, deflections = peers.opensees_steps(model, loaded)
    return model, loaded, each * len(model.nodes), deflections


def surfaces() -> Iterator[Race]:
    model, loaded, theirs, deflections = _baseline()
    ours, found = timed(lambda: InfluenceSurfaces(model).at(single=True))
    peer = f"OpenSees, a step for each node (from {_SAMPLE} of them)"
    yield Race(
        "All surfaces of a skew slab",
        peer,
        theirs,
        ours,
        150,
        _apart(found[loaded, 0], deflections),
        1e-5,
    )


def command() -> Iterator[Race]:
    model, loaded, theirs, deflections = _baseline()
    (x, y, _), probe = model.nodes[loaded[0]], model.nodes[loaded[1]]
    study = {
        "kind": "slab",
        "concrete": {"E": 35e3},
        "deck": {"spans": [20], "width": 12, "thickness": 0.9, "support_angle": "60 deg"},
        "roadway": {"carriageway": [-5.5, 5.5]},
        "traffic": {"rules": "EN1991-2", "loads": ["LM1"]},
        "permanent": [{"name": "unit", "point": 1000, "x": x, "y": y}],
        "mesh": {"divisions": [60, 36]},
        "output": {"points": [{"name": "probe", "x": probe[0], "y": probe[1]}]},
    }
    with tempfile.TemporaryDirectory() as name:
        (file := Path(name, "slab.toml")).write_text(tomli_w.dumps(study))
        line = [sys.executable, "-m", "tablier", "run", str(file), "--no-pictures", "--out", name]
        ours, _ = timed(lambda: subprocess.run(line, check=True, capture_output=True), 3)
        rows = tablier.load_results(name).tables["points"]
    found = next(r["w_min"] for r in rows if (r["action"], r["point"]) == ("unit", "probe"))
    difference = _apart(found, deflections[0, loaded[1]])
    yield Race("`tablier run`, LM1 at every node", "the same", theirs, ours, 25, difference, 0.01)


def beam() -> Iterator[Race]:
    def envelope() -> np.ndarray:
        moments = crossing([31, 52, 31], _AXLES, 0.1).moments
        return np.array([moments.min(), moments.max()])

    vehicle = {
        "name": "V",
        "axles": [{"x": x, "load": p, "wheels": 0, "patch": [0.2, 0.2]} for x, p in _AXLES],
    }
    study = {
        "kind": "beam",
        "concrete": {"E": 36e3},
        "deck": {"spans": [31, 52, 31]},
        "vehicles": [vehicle],
    }
    study |= {"sections": {"deck": {"rectangle": {"width": 4, "height": 2.4}}}}
    study |= {"roadway": {"carriageway": [-0.1, 0.1]}, "traffic": {"rules": "F61", "loads": ["V"]}}
    theirs, expected = timed(lambda: peers.pycba_envelope([31, 52, 31], _AXLES, 0.1), 3)
    ours, found = timed(envelope)
    yield Race(
        "Six axles over three spans", "PyCBA", theirs, ours, 50, _apart(found, expected), 1e-6
    )
    ours, results = timed(lambda: tablier.run(study))
    row = next(row for row in results.tables["extremes"] if row["action"] == "V")
    difference = _apart([row["M_min"], row["M_max"]], expected)
    yield Race(
        "The same as a whole study, both ways", "PyCBA", theirs, ours, None, difference, 0.005
    )


def tandem() -> Iterator[Race]:
    wheels = [(x, y, 0.15) for x in (0, 1.2) for y in (-1, 1)]
    path = np.column_stack([np.linspace(1, 17.8, 500), np.zeros(500)])

    def sags() -> np.ndarray:
        model = _slab(20, 12, 75, (20, 12), 0.6, 0)
        return InfluenceSurfaces(model).under(wheels, path)[:, 0].min(axis=1)

    # Its oblique mesh is by far its faster, but is an anisotropic plate, 5 % softer than the slab.
    theirs, _ = timed(lambda: peers.grillage_sags(wheels, path, "Oblique"), 1)
    ours, found = timed(sags)
    difference = _apart(found[::83], peers.grillage_sags(wheels, path[::83], "Ortho"))
    work = "A tandem at 500 positions, 273 nodes"
    yield Race(work, "ospgrillage", theirs, ours, 100, difference, 0.02)


def sections() -> Iterator[Race]:
    random, outlines, steel = np.random.default_rng(0), [], []
    for height, flange, web, area in random.uniform(
        [1.2, 1, 0.2, 2e-3], [2.2, 2.5, 0.4, 5e-3], (200, 4)
    ):
        half = [
            (0.35, 0),
            (0.35, 0.2),
            (web / 2, 0.4),
            (web / 2, height - 0.3),
            (flange / 2, height - 0.2),
            (flange / 2, height),
        ]
        outlines.append([*half, *((-y, z) for y, z in half[::-1])])
        steel.append([Layer(2e-3, 0.06, 435), Layer(area, 0.2, 1400, 195e3, 1100)])
    ours, found = timed(lambda: ultimate_moments([Section(o) for o in outlines], steel, 23.3))
    others = {
        name: timed(
            lambda solve=solve: [solve(*pair, 23.3) for pair in zip(outlines, steel, strict=True)],
            1,
        )
        for name, solve in peers.SECTION_SOLVERS.items()
    }
    peer = min(others, key=lambda name: others[name][0])
    difference = max(_apart(found, answer) for _, answer in others.values())
    yield Race(
        "ULS of 200 prestressed sections",
        f"{peer}, the faster of two",
        others[peer][0],
        ours,
        50,
        difference,
        0.005,
    )


RACES = {race.__name__: race for race in (surfaces, command, beam, tandem, sections)}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("name", nargs="?", choices=RACES, help="one race; all by default")
    name, status = parser.parse_args().name, 0
    warnings.simplefilter("ignore")
    print("| Work | Against | Theirs, s | Ours, s | Ratio | Target | Answers differ by | Verdict |")
    print("|---" * 8 + "|")
    for race in (race for key in ([name] if name else RACES) for race in RACES[key]()):
        ratio = race.theirs / race.ours
        verdict = (
            "DISAGREE"
            if race.difference > race.tolerance
            else "SLOW"
            if ratio < (race.target or 0)
            else "ok"
        )
        status |= verdict != "ok"
        cells = (
            *race[:2],
            f"{race.theirs:.3g}",
            f"{race.ours:.3g}",
            f"{ratio:.0f}",
            race.target or "",
        )
        print(
            "|", " | ".join(map(str, (*cells, f"{race.difference:.1e}", verdict))), "|", flush=True
        )
    return status


if __name__ == "__main__":
    sys.exit(main())
