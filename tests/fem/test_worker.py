import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import tablier
from tablier.fem import mesh_patch
from tablier.fem.engine import client
from tests.studies import EXAMPLES, ROOT, strip

posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]


def test_a_script_without_a_main_guard_never_loads_the_engines(tmp_path):
    (tmp_path / "models.py").write_text("raise SystemExit('a user file was imported')")
    (tmp_path / "script.py").write_text(
        f"import json, sys, tablier\ntablier.run({strip()!r}).write('out', pictures=False)\n"
        "print(json.dumps([name.split('.')[0] for name in sys.modules]))"
    )
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stderr == ""
    assert not {"openseespy", "gmsh", "pyvista", "vtkmodules", "matplotlib"} & set(
        json.loads(done.stdout)
    )


@posix
def test_a_crash_is_an_analysis_error_and_the_next_run_works():
    worker = client.start().process
    worker.send_signal(signal.SIGSTOP)  # so that it dies with the request unanswered
    threading.Timer(0.2, worker.kill).start()
    with pytest.raises(tablier.AnalysisError, match=r"engine stopped.*status -9.*Look at"):
        tablier.run(strip())
    assert tablier.run(strip()).values["nodes"] == 41 * 7


def test_one_worker_serves_every_thread():
    worker = client.start()
    with ThreadPoolExecutor(4) as pool:
        meshes = pool.map(lambda count: mesh_patch(SQUARE, (count, 1)), range(1, 9))
    assert [len(quads) for _, quads in meshes] == list(range(1, 9))
    assert client.start() is worker


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_an_interruption_leaves_no_process_and_no_folder(tmp_path, stop):
    command = [sys.executable, "-m", "tablier", "run", EXAMPLES / "skew-slab.toml", "--out", "out"]
    run = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with open(f"/proc/{run.pid}/task/{run.pid}/children") as children:  # noqa: PTH123
        while run.poll() is None and not children.read():
            children.seek(0)
            time.sleep(0.02)
    time.sleep(1)
    run.send_signal(getattr(signal, stop))
    assert run.communicate()[1] == "Interrupted.\n"
    assert run.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)
    assert list(tmp_path.iterdir()) == []


def test_a_build_of_opensees_without_mumps_gives_the_same_results():
    program = """if True:
        import tablier
        from tablier.fem.engine import opensees, server
        from tablier.fem.engine.client import Worker
        from tests.studies import small_bridge

        ops, asked = opensees.load_opensees(), []
        system = ops.system
        Worker.ask = lambda self, task, arguments: (True, server._TASKS[task](*arguments))
        study = small_bridge(rules=None, traffic=None, settlements=[{"support": 2, "value": 0.01}])
        usual = tablier.run(study).frame("reactions").R_max
        ops.system = lambda name: asked.append(name) or system(name.replace("Mumps", "Absent"))
        other = tablier.run(study).frame("reactions").R_max
        print(asked[-1], (usual - other).abs().max() < 1e-4)
    """
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert "UmfPack True" in done.stdout
