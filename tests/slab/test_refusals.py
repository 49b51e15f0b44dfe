import codecs
import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import tablier
from tablier.input.quantity import Quantity
from tablier.input.reading import read
from tablier.study import prepare
from tests.studies import EXAMPLES, example, small_bridge, strip


def load(**keys):
    return {"permanent": [{"name": "G"} | keys]}


REFUSALS = [
    ({"deck": {"thicknes": 1}}, "deck.thicknes: unknown key; did you mean 'thickness'?"),
    (
        {"deck": {"bearings": {"stifness": 1}}},
        "deck.bearings.stifness: unknown key; did you mean 'stiffness'?",
    ),
    ({"trafic": {}}, "trafic: unknown key; did you mean 'traffic'?"),
    ({"traffic": {"clas": 2}}, "traffic.clas: unknown key; did you mean 'class'?"),
    (
        {"rules": {"parameters": {"alpha_c": 1}}},
        "rules.parameters.alpha_c: unknown key; did you mean 'alpha_cc'?",
    ),
    (
        {"rules": {"parameters": {"cot_theta": 3}}},
        "cot_theta = 3.0: expected a number from 1 to 2.5",
    ),
    ({"kind": "slb"}, "did you mean 'slab'?"),
    ({"format": 2}, "format = 2: this version of Tablier reads format 1"),
    ({"rules": {"code": "BAEL83"}}, 'rules.code = "BAEL83": not available'),
    ({"rules": {"code": "BPEL91"}}, "this slab has no tendons; use BAEL91"),
    ({"rules": {"code": "BAEL91"}, "concrete": {"fc": 70}}, "cover up to 60 MPa"),
    ({"traffic": {"special_vehicle": "900/150"}}, "LM3 of EN 1991-2 is not among traffic.loads"),
    ({"traffic": {"rules": "F61", "loads": ["D240"]}}, "'D240' is neither a load of F61"),
    ({"traffic": {"rules": "F61", "loads": "A"}, **load(name="bc", pressure=1)}, "is built in"),
    ({"deck": {"width": None}}, "deck.width: missing"),
    ({"deck": {"spans": [8, -10]}}, "deck.spans[2] = -10: must be from 0.1"),
    ({"deck": {"spans": []}}, "deck.spans = []: must not be empty"),
    ({"deck": {"width": float("nan")}}, "deck.width = NaN: not a finite number"),
    ({"deck": {"width": True}}, "deck.width = true: expected a length"),
    ({"deck": {"width": "8 kN"}}, "'kN' is not a unit of a length"),
    ({"deck": {"thickness": 600}}, "deck.thickness = 600: must be from 0.001 to 5 m"),
    (
        {"deck": {"thickness": [[-4, 0.6], [3, 0.6]]}},
        "deck.thickness: must run from y = -4 to y = 4",
    ),
    ({"deck": {"thickness": 0.12}}, "cannot hold four layers"),
    ({"deck": {"thickness": 3}}, "is a deep member"),
    ({"deck": {"support_angle": 60}}, 'an angle needs its unit: "60 deg" or "60 grad"'),
    ({"deck": {"support_angle": "60"}}, "an angle needs its unit"),
    ({"deck": {"support_angle": "30 grad"}}, "must be from 30 to 150 deg"),
    ({"deck": {"support_angle": ["60 deg", "70 deg"]}}, "2 values; give one, or 3"),
    ({"deck": {"support_angle": ["30 deg", "150 deg", "150 deg"]}}, "support lines 1 and 2 cross"),
    (
        {"deck": {"bearings": {"y": [-3, 3.9]}}},
        "the bearing at 3.9, 0.5 m wide, is not wholly under",
    ),
    ({"deck": {"bearings": {"y": [-3, 3, 3.2]}}}, "the bearings at 3 and 3.2 overlap"),
    ({"deck": {"bearings": "fixed"}}, 'expected "line"'),
    ({"concrete": {"fc": 100}}, "concrete.fc = 100: must be from 12 to 90 MPa"),
    ({"concrete": {"fc": None, "E": 3e4}}, "concrete.fc: missing; the checks"),
    ({"concrete": {"E": 34}}, "concrete.E = 34: must be from 1000"),
    ({"concrete": {"E": "34,000 MPa"}}, "decimals or thousands"),
    ({"roadway": {"carriageway": [-5, 2]}}, "roadway.carriageway = [-5, 2]: off the deck"),
    ({"roadway": {"carriageway": [2, -2]}}, "the first value must be less"),
    ({"roadway": {"carriageway": [-3, 3]}}, "roadway.carriageway: overlaps roadway.footways[1]"),
    ({"roadway": {"carriageway": [-1, 1]}}, "less than one notional lane"),
    ({"roadway": {"footways": None}}, "'footway' is named, but roadway.footways gives none"),
    ({"roadway": None}, "roadway: missing"),
    ({"traffic": {"loads": ["LM1", "Bc"]}}, "'Bc' is neither a load of EN1991-2-FR nor"),
    ({"traffic": {"loads": ["LM1", "lm1"]}}, "'lm1' is named twice"),
    ({"vehicles": [{"name": "V"}]}, "vehicles[1]: give axles or tracks"),
    (load(), "permanent[1]: give exactly one of pressure, line and point"),
    (load(line=5), "permanent[1]: a line load needs one y"),
    (load(line=5, y=4.5), "permanent[1].y = [4.5]: off the deck"),
    (load(pressure=5, x=[40, 50]), "permanent[1].x = [40.0, 50.0]: off the deck"),
    (load(pressure=5, min=6), "permanent[1].min = 6: more than the nominal pressure"),
    (load(pressure=5, max="6 kN/m"), "is not a unit of a pressure"),
    (load(pressure=5, size=[1, 1]), "permanent[1].size: has no meaning with pressure"),
    (load(point=5, x=-0.5, y=3), "(-0.5, 3) is off the deck"),
    (load(name="Self_Weight", pressure=1), "this name is built in"),
    (load(name="LM1", pressure=1), "this name is built in"),
    (
        {"permanent": [{"name": "G", "pressure": 1}] * 2},
        'permanent[2].name = "G": this name is used twice',
    ),
    ({"settlements": [{"support": 4, "value": 0.01}]}, "the deck has 3 support lines"),
    ({"settlements": [{"support": 1, "value": 10}]}, "a bare number is in m"),
    ({"settlements": [{"support": 1, "value": 0.01, "y": 1}]}, "support 1 has no bearing there"),
    ({"reinforcement": {"crack_width": 0.3}}, "a bare number is in m"),
    ({"reinforcement": {"directions": ["axis", "170 deg"]}}, "30 deg or more apart"),
    ({"reinforcement": {"directions": ["axis", "suports"]}}, "did you mean 'supports'?"),
    ({"reinforcement": {"links": "9 cm2/m2"}}, "given without [[bars]]"),
    (
        {"bars": [{"face": "top", "direction": 1, "spacing": 0.2, "y": [5, 6]}]},
        "bars[1]: off the deck",
    ),
    ({"mesh": {"size": 1}}, "give size or divisions, not both"),
    ({"mesh": {"divisions": None, "size": 0.01}}, "past the limit of 40,000"),
    ({"mesh": {"divisions": [9999, 9999]}}, "past the limit of 40,000"),
    ({"output": {"points": [{"name": "P", "x": 30}]}}, "output.points[1]: (30, 0) is off the deck"),
]


@pytest.mark.parametrize(("changes", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_refused_before_any_analysis(changes, message):
    with pytest.raises(tablier.InputError, match=f"input: .*{re.escape(message)}"):
        prepare(small_bridge(**changes))


def test_all_mistakes_of_form_are_told_together():
    with pytest.raises(tablier.InputError) as refusal:
        prepare(small_bridge(deck={"width": -1, "spans": "long"}, mesh={"sise": 1}))
    assert len(str(refusal.value).splitlines()) == 3


def test_bearings_on_one_line_are_a_mechanism():
    with pytest.raises(tablier.AnalysisError, match="mechanism"):
        tablier.run(strip(deck={"bearings": {"y": [0]}}))


@pytest.mark.parametrize(
    ("unit", "written", "value"),
    [
        ("m", "6 mm", 0.006),
        ("m", "1,5m", 1.5),
        ("m²", "48.24 cm2", 48.24e-4),
        ("kN/m", "4.8 t/m", 0.048),
        ("kN/m²", 2.5, 0.0025),
        ("kN/m²", "2.5 kN/m²", 0.0025),
        ("MPa", "34 GPa", 34000),
        ("deg", "100 grad", 1.5707963268),
    ],
)
def test_units(unit, written, value):
    assert Quantity(unit, 0, 1e6).parse(written) == approx(value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "a.toml"
    path.write_bytes('title = "Dalle élégie"\r\n'.encode(encoding))
    assert read(path).data == {"title": "Dalle élégie"}
    assert bool(read(path).warnings) == (encoding == "cp1252")  # a guess is never silent


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a = = 1", "line 1"),
        (codecs.BOM_UTF16_LE + b"a", "not a text file"),
        (b"a=" + b"[" * 5000, "nested too deeply"),
        (b"", "kind: missing"),
    ],
    ids=["syntax", "binary", "nested", "empty"],
)
def test_unreadable_files(tmp_path, content, message):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(tablier.InputError, match=f"a.toml: .*{message}"):
        prepare(tmp_path / "a.toml")


def places(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(inner, dict | list):
            yield from places(inner)


ATOMS = st.one_of(
    st.floats(),
    st.integers(),
    st.booleans(),
    st.text(max_size=4),
    st.sampled_from(["0 mm", "line", "5 t", 0, 1, 4.0]),
)


@settings(max_examples=250)
@given(st.sampled_from(sorted(path.stem for path in EXAMPLES.glob("*.toml"))), st.data())
def test_no_value_gives_anything_but_a_study_or_a_refusal(name, data):
    study = example(name)
    holder, key = data.draw(st.sampled_from(list(places(study))))
    holder[key] = data.draw(
        ATOMS | st.lists(ATOMS, max_size=3) | st.dictionaries(st.just("y"), ATOMS)
    )
    with contextlib.suppress(tablier.InputError):
        assert prepare(study).problem
