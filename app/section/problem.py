"""The keys of a section's file, and what they describe."""

from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar

import numpy as np
from pydantic import Field

from tablier.checks.member.code import MemberCode
from tablier.input.echo import echo
from tablier.input.quantity import Quantity
from tablier.input.schema import Many, Name, Table, require
from tablier.member import materials, schema
from tablier.models.arrays import Array
from tablier.models.member import Bars, Member, Tendons
from tablier.models.phrase import Phrase
from tablier.models.prestress.tendon import NOMINAL_STRESS
from tablier.models.section.outline import Outline
from tablier.models.section.slices import Slices
from tablier.postprocess.findings import Datum

T = TypeVar("T")
_Bounds = Annotated[Many[T], Field(min_length=1, max_length=2)]
_Moment = Annotated[float, Quantity("kN·m", -1e7, 1e7)]
_Force = Annotated[float, Quantity("kN", -1e6, 1e6)]
_TABLES = ("axial_forces", "moments", "shears", "torques")
_UNUSED_CONCRETE = (
    "unit_weight",
    "expansion",
    "creep",
    "shrinkage",
    "mean_radius",
    "humidity",
    "fc_at",
)


class Forces(Table, Generic[T]):
    secondary: _Bounds[T] | None = None
    permanent: _Bounds[T] | None = None
    sls_quasi_permanent: _Bounds[T] | None = None
    sls_frequent: _Bounds[T] | None = None
    sls_characteristic: _Bounds[T] | None = None
    uls: _Bounds[T] | None = None


class Tendon(schema.Bundle):
    z: schema.Level
    slope: schema.Slope = 0.0
    stress: schema.Stress | None = None

    def irrelevant(self) -> set[str]:
        return super().irrelevant() | ({"stress"} if self.force else set())


class SectionStudy(schema.MemberStudy):
    section: Name | None = None
    tendons: Annotated[list[Tendon], Field(max_length=200)] = []
    bars: Annotated[list[schema.Bars], Field(max_length=200)] = []
    links: Annotated[list[schema.Links], Field(max_length=20)] = []
    moments: Forces[_Moment] = Forces[_Moment]()
    axial_forces: Forces[_Force] = Forces[_Force]()
    shears: Forces[_Force] = Forces[_Force]()
    torques: Forces[_Moment] = Forces[_Moment]()


@dataclass(frozen=True, eq=False)
class SectionProblem:
    title: str
    name: str
    outline: Outline
    member: Member  # of one station
    stress: Array
    bars: Bars
    links: float
    given: frozenset[str]  # among "bars" and "links"
    forces: dict[str, Array]  # by action or combination: (N M V T, least or greatest)
    tangential: set[str]  # the combinations whose shear or torque is given
    code: MemberCode | None
    fc: float
    ft: float
    edge: float
    data: list[Datum]
    warnings: list[Phrase]


def _forces(study: SectionStudy) -> dict[str, Array]:
    """An axial force goes with the moment in the same place of its list."""
    found: dict[str, Array] = {}
    for component, table in enumerate(_TABLES):
        for name, values in getattr(study, table):
            if values:
                require(
                    component == 0 or values[0] <= values[-1],
                    f"{table}.{name}: the first value exceeds the second",
                )
                require(
                    name == "secondary" or getattr(study.moments, name),
                    f"moments.{name}: missing; {table}.{name} needs the moment that goes with it",
                )
                found.setdefault(name, np.zeros((4, 2)))[component] = values[0], values[-1]
    require(
        study.moments.secondary or not (study.tendons and (study.rules or found)),
        "moments.secondary: missing; with tendons it must be given, even as 0",
    )
    return found


def _stresses(study: SectionStudy, bundles: materials.Bundles) -> Array:
    for number, (given, bundle) in enumerate(zip(study.tendons, bundles.listed, strict=True), 1):
        require(given.force or given.stress, f"tendons[{number}].stress: missing")
        require(
            (given.stress or 0) <= bundle.jacking_stress,
            f"tendons[{number}].stress = {given.stress or 0:g}: '{given.name}' is above its "
            f"jacking stress, or the code's limit on it, of {bundle.jacking_stress:.1f} MPa",
        )
    return np.array([[given.stress or NOMINAL_STRESS for given in study.tendons]])


def pose(study: SectionStudy) -> SectionProblem:
    name, outline = materials.named_outline(materials.outlines(study), study.section, "section")
    family, shape = study.rules.code if study.rules else "EC2", Slices.stacked([outline.slices])
    modulus, code = materials.elastic(study, family).modulus, None
    if study.rules:
        _, choices = study.rules.national_choices(None)
        code = materials.member_code(study, modulus, choices, bool(study.tendons))
    require(study.rules or not study.links, "links: given without [rules] to check them by")
    bundles = materials.bundles(study, study.tendons, code)
    z, slope = (np.array([[getattr(t, key) for t in study.tendons]]) for key in ("z", "slope"))
    for index, bundle in enumerate(bundles.listed):
        materials.require_inside(bundle, shape, z[:, index], f"tendons[{index + 1}].z")
    along = np.where([bool(t.force) for t in study.tendons], 1, 1 / np.hypot(1, slope))
    derived: dict[str, Any] = {"concrete.E": modulus, "bars.diameter": study.reinforcement.bar}
    derived |= {"reinforcement.crack_width": materials.crack_width(study), **bundles.derived}
    unused = materials.unused_keys(study, family) | {f"concrete.{key}" for key in _UNUSED_CONCRETE}
    unused |= {"strands.relaxation", "strands.relaxation_class"}
    concrete = materials.loss_laws(study.concrete, family, modulus, outline).concrete
    return SectionProblem(
        title=study.title,
        name=name,
        outline=outline,
        member=Member(shape, Tendons.of(bundles.listed, along, z, slope, np.ones(z.shape))),
        stress=_stresses(study, bundles),
        bars=materials.bars_of(study, study.bars, shape, np.ones((1, len(study.bars)))),
        links=sum(links.area for links in study.links),
        given=frozenset(key for key in ("bars", "links") if getattr(study, key)),
        forces=_forces(study),
        tangential={
            name for table in (study.shears, study.torques) for name, values in table if values
        },
        code=code,
        fc=concrete.fc,
        ft=concrete.tensile_strength(28),
        edge=study.reinforcement.edge,
        data=list(echo(study, derived, unused)),
        warnings=[
            *materials.rules_warnings(study.rules),
            *materials.outline_warnings({name: outline}),
        ],
    )
