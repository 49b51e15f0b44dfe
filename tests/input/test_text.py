"""A study, however it was saved or typed."""

import codecs
import contextlib
import tomllib
import unicodedata

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tablier
from tablier.input.decoding import decoded
from tablier.input.quantity import Quantity
from tablier.input.toml_text import parsed
from tablier.study import prepare
from tests.studies import EXAMPLES, beam, example, small_bridge, tendon

STUDY = """kind = "beam"
title = "Viaduc de l’Œuf, 2ᵉ"
concrete = { E = 30000 }
sections."âme" = { rectangle = { width = 1, height = 2 } }
deck = { spans = [20], section = "âme" }
permanent = [{ name = "étanchéité", line = 12.5 }]
""".replace("ᵉ", "e")
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "big end": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "no mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}


def refusal(path, text):
    path.write_text(text, encoding="utf-8")
    with pytest.raises(tablier.InputError) as caught:
        prepare(path)
    return str(caught.value)


@pytest.mark.parametrize("how", SAVED)
def test_any_encoding_gives_the_same_results(tmp_path, how):
    (tmp_path / "a.toml").write_bytes(SAVED[how](STUDY))
    found, clean = tablier.run(tmp_path / "a.toml"), tablier.run(tomllib.loads(STUDY))
    assert (found.title, found.tables) == (clean.title, clean.tables)


@pytest.mark.parametrize("how", SAVED)
def test_a_bloc_file_in_any_encoding_is_the_same_study(tmp_path, how):
    text = (EXAMPLES / "transition-slabs.txt").read_text(encoding="utf-8")
    (tmp_path / "a.txt").write_bytes(SAVED[how](text))
    assert (
        prepare(tmp_path / "a.txt").contents.data
        == prepare(EXAMPLES / "transition-slabs.txt").contents.data
    )


def test_names_of_kinds_codes_and_loads_take_any_case():
    loud = {"rules": "en1991-2-fr", "loads": ["lm1", "Lm2", "FOOTWAY"]}
    study = small_bridge(kind="Slab", rules={"code": "ec2-fr"}, traffic=loud)
    problem = prepare(study).problem
    assert problem.traffic.names == ("LM1", "LM2", "footway")
    assert problem.parameters([]) == prepare(small_bridge()).problem.parameters([])


@pytest.mark.parametrize(
    ("text", "value"),
    [("1\N{NARROW NO-BREAK SPACE}250,5 KN", 1.2505), ("0,5 mn", 0.5), ("−2,5t", -0.025)],
)
def test_a_number_as_it_is_typed_in_french(text, value):
    assert Quantity("kN", -1e4, 1e4).parse(text) == approx(value)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("[20]", "[1,5, 2]", "line 5: in [1,5, 2], a comma may be decimal or may part two values"),
        ("[20]", "[\n  12,5,\n  14,\n]", "write [12.5, 14] or [12, 5, 14]"),
        ("12.5", "12,5", "line 6: a decimal comma"),
        ("[20]", "[20; 25]", "line 5: a semicolon"),
        ("width = 1", "width = 100 cm", "line 4: a unit outside quotes"),
        ('"beam"', "“beam”", "line 1: a word processor's quotes"),
        ('"beam"', "beam", "line 1: text needs quotes"),
        ("E = ", "E\N{NO-BREAK SPACE}= ", "line 3: a non-breaking space"),
        ("12.5", ".5", "line 6: a point needs a digit"),
        ("12.5", "nan", "permanent[1].line = NaN: not a finite number"),
        ("12.5", "-inf", "not a finite number"),
        ("30000", "3e10", "concrete.E = 30000000000.0: must be from"),
        ("[20]", "[" * 50_000, "line 5: nested too deeply"),
        ("title", "a." * 200_000 + "b", "line 2: nested too deeply"),
        ("title", "#" * 2_000_000, "larger than the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_slip_is_told_with_its_place(tmp_path, old, new, said):
    message = refusal(tmp_path / "a.toml", STUDY.replace(old, new))
    assert said in message and len(message.splitlines()) <= 2


@pytest.mark.parametrize(
    "spans", ["[12,14]", "[12,14,12]", "[12.5,14, 12]", "[12, 14]  # [1,5, 2]"]
)
def test_a_list_with_one_reading_is_taken(spans):
    assert parsed(f"spans = {spans}") == (tomllib.loads(f"spans = {spans}"), ())


def test_what_may_be_one_span_gives_a_warning(tmp_path):
    (tmp_path / "a.toml").write_text(STUDY.replace("[20]", "[12,5]"), encoding="utf-8")
    assert "Line 5: [12,5] was read as two spans" in tablier.run(tmp_path / "a.toml").warnings[0]


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        *((text, 1) for text in ("spans=[12,50]", "spans=[12,5,15,5]", "overhang = [0,5]")),
        *((text, 0) for text in ("spans=[20,30]", "spans=[12,5,15]", "overhang = [0, 5]")),
    ],
)
def test_whole_numbers_that_may_be_decimals_give_a_warning(text, doubts):
    assert len(parsed(text)[1]) == doubts


def test_a_dictionary_that_holds_itself_is_refused():
    study = beam()
    study["deck"]["spans"].append(study)
    with pytest.raises(tablier.InputError, match="nested too deeply"):
        tablier.run(study)


def keys_at_fault(study):
    with pytest.raises(tablier.InputError) as caught:
        prepare(study)
    return {line.split()[1].rstrip(":") for line in str(caught.value).splitlines()}


def test_mistakes_of_spelling_and_of_sense_come_together():
    loads = [
        {"name": "a", "presure": 1},
        {"name": "b", "pressure": 1},
        {"name": "c", "point": 5, "x": 900, "y": 0},
        {"name": "d", "line": 5, "y": 70},
    ]
    study = small_bridge(
        permanent=loads,
        traffic={"loads": ["LM9"]},
        settlements=[{"support": 9, "value": 0.01}],
        output={"points": [{"name": "P", "x": 500}]},
    )
    assert {key.partition("].")[0].rstrip("]") for key in keys_at_fault(study)} == {
        *("permanent[1", "permanent[3", "permanent[4", "settlements[1"),
        *("traffic.loads", "output.points[1"),
    }


def test_no_mistake_is_made_up_from_what_another_hides():
    study = example("precast-girder")
    study["tendons"][0]["strands"] = -1  # the stages name it
    assert keys_at_fault(study) == {"tendons[1].strands"}
    study = example("prestressed-slab", tendons=[tendon((0, 0.3), (36, 0.3), strand="X")])
    assert keys_at_fault(study) == {"tendons[1].strand"}


KEYS = st.text("abé_ .", min_size=1, max_size=4)
VALUES = st.recursive(
    st.one_of(
        st.integers(-5, 50), st.floats(allow_nan=False), st.text("a,1 [\"'#\\\n"), st.booleans()
    ),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(KEYS, VALUES), st.sampled_from(sorted(SAVED)))
def test_what_a_library_writes_is_read_back(data, how):
    assert parsed(decoded(SAVED[how]("# a\n" + tomli_w.dumps(data))).text)[0] == data


@given(st.binary(max_size=60) | st.text("[]{}=\"'\\#,.1a \n").map(str.encode))
def test_any_bytes_are_read_as_toml_does_or_are_refused(raw):
    with contextlib.suppress(tablier.InputError):
        text = decoded(raw).text
        assert parsed(text)[0] == tomllib.loads(text)
