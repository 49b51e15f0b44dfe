"""Other programs, each driven in its own usual way. Units are m, MN and MPa at this edge."""

import contextlib
import ctypes
import importlib.util
import io
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from tablier.checks import Layer
from tablier.fem import ShellModel


def with_opensees(module: str) -> Any:
    """OpenSeesPy 3.7 does not find the BLAS that it ships."""
    spec = importlib.util.find_spec("openseespylinux")
    for folder in (spec and spec.submodule_search_locations) or ():
        for name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
            with contextlib.suppress(OSError):
                ctypes.CDLL(str(Path(folder, "lib", name)))
    return importlib.import_module(module)


@contextlib.contextmanager
def apart() -> Iterator[None]:
    """ospgrillage prints, and writes a library of materials where it runs."""
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        yield


def opensees_steps(model: ShellModel, loaded: np.ndarray) -> tuple[float, np.ndarray]:
    """The time of one step once the matrix is factorised, and the deflections (load, node).

    Reading the results is not timed, which favours it.
    """
    ops = with_opensees("openseespy.opensees")
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (point, fixed) in enumerate(zip(model.nodes.tolist(), model.fixed, strict=True), 1):
        ops.node(tag, *point)
        ops.fix(tag, *fixed.astype(int).tolist())
    ops.section(
        "ElasticMembranePlateSection",
        1,
        model.modulus,
        model.poisson,
        float(model.thickness[0]),
        0.0,
    )
    for tag, corners in enumerate((model.quads + 1).tolist(), 1):
        ops.element("ShellMITC4", tag, *corners, 1)
    ops.timeSeries("Constant", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("Mumps")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")
    times, deflections = [], []
    for tag, node in enumerate(loaded.tolist(), 1):
        start = time.perf_counter()
        ops.pattern("Plain", tag, 1)
        ops.load(node + 1, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0)
        ops.analyze(1)
        times.append(time.perf_counter() - start)
        deflections.append([ops.nodeDisp(other + 1, 3) for other in range(len(model.nodes))])
        ops.remove("loadPattern", tag)
    ops.wipe()
    return float(np.median(times[1:])), np.array(deflections)


def pycba_envelope(
    spans: Sequence[float], axles: Sequence[tuple[float, float]], step: float
) -> np.ndarray:
    import pycba

    behind, loads = np.array(axles).T
    beam = pycba.BeamAnalysis(spans, 1.6e8, [-1, 0] * (len(spans) + 1))
    found = pycba.BridgeAnalysis(beam, pycba.Vehicle(np.diff(behind), loads)).run_vehicle(step)
    return np.array([found.Mmin.min(), found.Mmax.max()])


def bar(og: Any, modulus: float, inertia: float, torsion: float, per_metre: bool = False) -> Any:
    material = og.create_material(E=modulus, G=modulus / 2, v=0, rho=0)
    section = og.create_section(
        A=1.0, J=torsion, Iz=inertia, Iy=1.0, Az=1.0, Ay=1.0, unit_width=per_metre
    )
    return og.create_member(section=section, material=material)


def grillage_sags(
    wheels: Sequence[tuple[float, float, float]], path: np.ndarray, mesh: str
) -> np.ndarray:
    """The greatest at each position, on a slab of 20 by 12 by 0.6 m at 15° of skew."""
    with apart():
        og, plate = with_opensees("ospgrillage"), 0.6**3 / 12
        deck = og.create_grillage(
            bridge_name="slab",
            long_dim=20,
            width=12,
            skew=15,
            num_long_grid=13,
            num_trans_grid=21,
            edge_beam_dist=1,
            mesh_type=mesh,
        )
        for names, width in (
            (
                (
                    "interior_main_beam",
                    "exterior_main_beam_1",
                    "exterior_main_beam_2",
                    "transverse_slab",
                ),
                1,
            ),
            (("edge_beam", "start_edge", "end_edge"), 0.5),
        ):
            for name in names:
                member = bar(og, 35e3, width * plate, 2 * width * plate, name == "transverse_slab")
                deck.set_member(member, member=name)
        deck.create_osp_model(pyfile=False)
        nodes = np.array([node["coordinate"] for node in deck.get_nodes().values()])
        origin = nodes[np.isclose(nodes[:, 2], 6), 0].min()
        tandem = og.create_compound_load(name="tandem")
        for x, y, load in wheels:
            tandem.add_load(
                og.create_load(
                    loadtype="point", point1=og.create_load_vertex(x=x, z=6 + y, p=-load)
                )
            )
        start, end = (og.create_point(x=origin + x, y=0, z=0) for x in path[[0, -1], 0])
        moving = og.create_moving_load(name="tandem")
        moving.set_path(
            og.create_moving_path(start_point=start, end_point=end, increments=len(path))
        )
        moving.add_load(tandem)
        deck.add_load_case(moving)
        deck.analyze()
        found = deck.get_results().displacements
        upward = found.sel(Component="y" if "y" in found.Component.values else "dy").values.astype(
            float
        )
        return -np.nanmax(np.abs(upward), axis=1)


def _by_structuralcodes(outline: Sequence[Any], steel: Sequence[Layer], fcd: float) -> float:
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import (
        ElasticPlastic,
        InitialStrain,
        ParabolaRectangle,
    )
    from structuralcodes.sections import BeamSection

    concrete = GenericMaterial(2500, ParabolaRectangle(fcd))
    geometry = SurfaceGeometry(shapely.Polygon(1000 * np.array(outline)), concrete, concrete=True)
    for layer in steel:
        law = InitialStrain(
            ElasticPlastic(layer.modulus, layer.strength, eps_su=1), layer.prestress / layer.modulus
        )
        geometry = add_reinforcement(
            geometry,
            (0, 1000 * layer.z),
            np.sqrt(4e6 * layer.area / np.pi),
            GenericMaterial(7850, law),
        )
    return -BeamSection(geometry).section_calculator.calculate_bending_strength(theta=0).m_y / 1e9


def _by_concreteproperties(outline: Sequence[Any], steel: Sequence[Layer], fcd: float) -> float:
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.material import Concrete, SteelBar, SteelStrand
    from concreteproperties.pre import add_bar
    from concreteproperties.prestressed_section import PrestressedSection
    from sectionproperties.pre.geometry import Geometry

    ultimate = laws.EurocodeParabolicUltimate(fcd, 2e-3, 3.5e-3, 2)
    concrete = Concrete("concrete", 2.5e-6, laws.ConcreteLinear(35e3), "grey", ultimate, 3)
    geometry = Geometry(shapely.Polygon(1000 * np.array(outline)), concrete)
    for layer in steel:
        law = laws.SteelElasticPlastic(layer.strength, layer.modulus, 1)
        material = SteelBar("bars", 7.85e-6, law, "black")
        if layer.prestress:
            strains = [-1, -layer.strength / layer.modulus, 0, layer.strength / layer.modulus, 1]
            strand = laws.StrandProfile(
                strains, [layer.strength * sign for sign in (-1, -1, 0, 1, 1)], layer.strength
            )
            material = SteelStrand("tendon", 7.85e-6, strand, "black", layer.prestress)
        geometry = add_bar(geometry, 1e6 * layer.area, material, 0, 1000 * layer.z)
    return PrestressedSection(geometry).ultimate_bending_capacity().m_x / 1e9


SECTION_SOLVERS = {
    "structuralcodes": _by_structuralcodes,
    "concreteproperties": _by_concreteproperties,
}
