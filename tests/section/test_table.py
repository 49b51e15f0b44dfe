"""A table of forces. A row must fare as it does in a study of its own."""

import numpy as np
import pytest
from pytest import approx

import tablier
from tests.studies import EXAMPLES, example, failed, merged, worst

STUDY = {
    "kind": "section",
    "rules": {"code": "EC2"},
    "concrete": {"fc": 30},
    "sections": {"s": {"rectangle": {"width": 0.5, "height": 1}}},
}
STEEL = {
    "bars": [{"area": "30 cm2", "z": 0.07}, {"area": "15 cm2", "depth": 0.07}],
    "links": [{"area": "10 cm2/m"}],
}
TABLES = {"M": "moments", "N": "axial_forces", "V": "shears"}


def alone(study, case):
    given = {TABLES[k]: {case["combination"]: v} for k, v in case.items() if k in TABLES}
    return tablier.run(merged(study, **given))


@pytest.mark.parametrize("prestressed", [False, True])
def test_each_row_has_the_verdict_of_its_own_study(prestressed):
    study, scale = STUDY | STEEL, 1200
    if prestressed:
        lasting = {"secondary": 1792, "permanent": 4378}
        study = example("section", rules={"prestress": "characteristic"}) | {"moments": lasting}
        scale = 15_000
    forces = scale * np.random.default_rng(1).uniform([-0.6, -0.1, 0], [1.3, 1, 0.2], (12, 3))
    cases = [
        {"combination": ("uls", "sls_characteristic")[rank % 2], "M": m, "N": n, "V": v}
        for rank, (m, n, v) in enumerate(forces.tolist())
    ]
    results, each = tablier.run(study | {"forces": cases}), [alone(study, case) for case in cases]
    verdicts = [row["passed"] for row in results.tables["forces"]]
    assert verdicts == [own.passed for own in each] and len(set(verdicts)) == 2
    assert failed(results) == set().union(*map(failed, each))
    ratios = [worst(own, "bending").ratio for own in each[::2]]
    assert worst(results, "bending").ratio == approx(max(ratios))
    assert f"row {2 * np.argmax(ratios) + 1}" in worst(results, "bending").where


def test_the_row_that_governs_need_not_have_the_greatest_moment():
    cases = [
        {"combination": "uls", "M": 900, "N": 1500},
        {"combination": "uls", "M": 700, "N": -600, "V": 500},
        {"combination": "uls", "M": -400},
    ]
    results, each = tablier.run(STUDY | {"forces": cases}), [alone(STUDY, case) for case in cases]
    assert results.passed
    assert results.values["steel_bottom"] == approx(each[1].values["steel_bottom"], rel=0.02)
    assert results.values["steel_top"] == approx(each[2].values["steel_top"], rel=0.02)
    assert results.values["links"] == approx(each[1].values["links"], rel=0.02)


def test_the_range_of_stress_is_that_of_all_the_frequent_rows():
    cases = [{"combination": "sls_frequent", "M": m} for m in (100, 250, 600)]
    study = STUDY | STEEL | {"moments": {"sls_quasi_permanent": 200}}
    typed = tablier.run(merged(study, moments={"sls_frequent": [100, 600]}))
    found = tablier.run(study | {"forces": cases})
    assert worst(found, "fatigue_bars").demand == approx(worst(typed, "fatigue_bars").demand)


def test_the_table_of_another_program(tmp_path):
    (path := tmp_path / "efforts.csv").write_text(
        "Efforts;;\n\nCas;Combinaison;Fx (t);My (t.m);Mz (t.m)\n"
        "=A1;ELU 12;-20;85,5;1\nb;ELS caractéristique;;60;1\n",
        encoding="cp1252",
    )
    link = {"file": str(path), "columns": {"M": "My", "N": "Fx"}, "opposite": "N"}
    results = tablier.run(STUDY | STEEL | {"forces": link})
    assert [(r["name"], r["combination"], r["N"], r["M"]) for r in results.tables["forces"]] == [
        ("=A1", "uls", 200, 855),
        ("b", "sls_characteristic", 0, 600),
    ]
    assert any("not read: Mz (t.m)" in warning for warning in results.warnings)
    assert any("1 row(s) have an empty cell, from line 5" in w for w in results.warnings)


@pytest.mark.parametrize(
    ("combination", "said"),
    [
        ("ELS", "not a combination"),
        ("ELU accidentel", "not a combination"),
        ("ELU", "give it once"),
    ],
)
def test_refusals(combination, said):
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(
            STUDY | {"moments": {"uls": 1}, "forces": [{"combination": combination, "M": 1}]}
        )


def test_the_example_passes_row_by_row():
    results = tablier.run(EXAMPLES / "section-table.toml")
    assert [row["passed"] for row in results.tables["forces"]] == [True] * 8
