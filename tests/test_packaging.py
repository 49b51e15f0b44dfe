import shutil
import subprocess
import sys
import zipfile
from importlib import import_module

import pytest

from tests.studies import ROOT

FOLDERS = {"app": "tablier"} | {
    n: f"tablier/{n}" for n in ("fem", "models", "checks", "postprocess")
}


def test_the_wheel_holds_every_source_file_and_nothing_else(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    expected = {
        f"{package}/{path.relative_to(tmp_path / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for path in (tmp_path / folder).rglob("*")
        if path.is_file()
    }
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    (wheel,) = (tmp_path / "dist").iterdir()
    assert {
        name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name
    } == expected


@pytest.mark.parametrize(
    ("module", "offered"),
    [
        ("tablier", {"AnalysisError", "InputError", "Results", "run"}),
        ("tablier", {"Runs", "load_results", "run_many", "sweep"}),
        ("tablier.models", {"Section", "crossing", "tendon_stresses"}),
        ("tablier.checks", {"Layer", "ultimate_moments"}),
        ("tablier.fem", {"LoadCase", "ShellModel", "mesh_patch", "nodal_moments", "solve"}),
        ("tablier.fem", {"InfluenceSurfaces"}),
    ],
)
def test_what_was_offered_is_still_there(module, offered):
    package = import_module(module)
    assert offered <= set(package.__all__)
    assert all(callable(getattr(package, name)) for name in package.__all__)
