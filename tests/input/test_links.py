"""The CSV and DXF files that a study names."""

import contextlib
import csv
import io
import math

import ezdxf
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tablier
from tablier.batch.case import Options
from tablier.batch.cases import of_sweep
from tablier.input.drawing import drawing
from tablier.input.spreadsheet import Column, sheet
from tablier.postprocess.words import Words
from tablier.study import contents_of, prepare
from tests.studies import prestressed, tendon

POINTS = (0, 1.2), (10, 0.25, 0), (20, 1.2)
XZ = [{"x": Column(["x"], True), "z": Column(["z"], True)}]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_profile(text, folder, encoding="utf-8", **keys):
    (folder / "data").mkdir()
    (folder / "data" / "câble.csv").write_bytes(text.encode(encoding))
    study = prestressed(tendon(profile={"file": "câble.csv", **keys} if keys else "câble.csv"))
    (folder / "data" / "a.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return prepare("data/a.toml")


def section(**keys):
    return tablier.run({"kind": "section", "concrete": {"fc": 30}, "sections": {"s": keys}})


@pytest.mark.parametrize(
    ("text", "encoding", "keys"),
    [
        ("x,z,slope\n0,1.2,\n10,0.25,0\n20,1.2\n", "utf-8-sig", {}),
        (
            "Tracé du câble;;\r\n;;\r\nX (m);Z "
            "(m);Pente\r\n0;1,2;\r\n;;\r\n10;0,25;0\r\n20;1,2;\r\n",
            "cp1252",
            {},
        ),
        ("x\tz\tslope\n[m]\t[mm]\t-\n0\t1\xa0200\n10\t250\t0\n20\t1 200,0\n", "utf-16", {}),
        ('sep=,\nslope,z,x\n,"1,2",0\n0,"0,25",10\nslope,z,x\n,"1,2",20', "utf-8", {}),
        ('x,z,slope\n0,"1,200.0"\n"10,000",250,0\n"20,000","1,200"', "utf-8", {"unit": "mm"}),
        ("m;mm;\nx;z;pente\n0;1200\n# mi-travée\n10;250;0\n20;1200", "utf-8", {}),
        ("s;h;pente\n0;1,200\n10;0,250;0\n20;1,200", "utf-8", {"columns": {"x": "s", "z": "h"}}),
    ],
)
def test_a_profile_from_a_spreadsheet_is_the_one_typed(tmp_path, text, encoding, keys):
    found, typed = (
        with_profile(text, tmp_path, encoding, **keys),
        prepare(prestressed(tendon(*POINTS))),
    )
    assert found.problem.data == typed.problem.data
    assert not found.contents.warnings and "; câble.csv: " in found.contents.digest


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "x;z\n0;1,2\n10;0.25\n20;1,200",
            "mixes decimal points and commas: line 2 has 1,2 and line 3",
        ),
        (
            "x;z\n0;1,2\n10;1.250\n",
            "line 3 has 1.250, whose mark may be of decimals or of thousands",
        ),
        ('x,z\n0,"1,200"\n20,1\n', "line 2 has 1,200, whose mark"),
        ("x,z\n0,1,2\n20,1\n", "câble.csv: line 2: has more cells than the header"),
        ("x;z\n0;#REF!\n9;nan\n", "line 2: z = '#REF!': expected a number\n.*line 3: z = 'nan'"),
        ("x;z\n0;1\n#REF!;0,3\n20;1\n", "line 3: x = '#REF!': expected a number"),
        ("x;z\n0;1\n\n20;\n", r"câble.csv, line 4: tendons\[1\].profile\[2\].z: missing"),
        ("t\nx;z\n9;1\n5;1\n", r"câble.csv, line 4: .*out of order"),
        ("x;z (kN)\n0;1\n20;1\n", "'kN' is not a unit of a length"),
        ("x;z;Z\n0;1;1\n", "z and Z could each be z"),
        ("a;b;c\n0;1;2\n", "no header names x and z"),
        ("x;z\n", "has 0 rows"),
        ("x;z\n" + "1;1\n" * 6000, "more rows than the limit"),
        ("PK\x03\x04", "a workbook"),
    ],
    ids=lambda text: text[:20],
)
def test_a_doubtful_table_is_refused_by_line(tmp_path, text, said):
    with pytest.raises(tablier.InputError, match=said):
        with_profile(text, tmp_path)


def forces(text, folder, **keys):
    (folder / "f.csv").write_text(text, encoding="utf-8")
    link = {"file": "f.csv", "combination": "uls", **keys}
    contents = contents_of({"kind": "section", "forces": link})
    rows = [{k: v for k, v in own.items() if k != "combination"} for own in contents.data["forces"]]
    return rows, " ".join(map(Words("en"), contents.warnings))


@pytest.mark.parametrize(
    ("text", "keys", "rows", "said"),
    [
        ("N°;M\n1207;500", {}, [{"M": 500}], "not read: N°"),
        ("#;M\n7;500", {}, [{"M": 500}], "not read: #"),
        ("Cas;M\n#1;500", {}, [{"name": "#1", "M": 500}], ""),
        (
            "M;V\n5;1\n#9;2\n# fin",
            {},
            [{"M": 5, "V": 1}],
            "1 row(s) of values start with #, from line 3",
        ),
        ("M;T\n500;80", {"columns": {"V": "T"}}, [{"M": 500, "V": 80}], ""),
        ("M;T\n500;80", {}, [{"M": 500, "T": 80}], "T was read as a torque"),
        ("M;V\n1.500;80", {}, [{"M": 1.5, "V": 80}], "the point of 1.500, on line 2"),
        ("M;V\n1.500;80.5", {}, [{"M": 1.5, "V": 80.5}], ""),
        ("MN.m;MN\nM;V\n5;1", {}, [{"M": "5.0 MN.m", "V": "1.0 MN"}], ""),
        ("ELU;\nM;V\n5;1", {}, [{"M": 5, "V": 1}], ""),
        ("Efforts en MN.m\nM;V\n5;1", {}, [{"M": 5, "V": 1}], "line 1 names a unit, MN.m"),
        ("Efforts en kN.m\nM;V\n5;1", {}, [{"M": 5, "V": 1}], ""),
    ],
)
def test_no_force_is_misread_in_silence(tmp_path, text, keys, rows, said):
    found, warnings = forces(text, tmp_path, **keys)
    assert found == rows
    assert said in warnings if said else not warnings


def test_every_missing_file_is_named():
    study = prestressed(tendon(profile="a.csv"), tendon(profile={"file": "b.csv", "unti": "m"}))
    with pytest.raises(tablier.InputError, match=r"a.csv: cannot be read.*\n.*did you mean 'unit'"):
        tablier.run(study)


def test_an_outline_and_its_void_from_tables(tmp_path):
    (tmp_path / "a.csv").write_text("Caisson\n-1;0\n1;0\n1;1,5\n-1;1,5\n")
    (tmp_path / "b.csv").write_text("n,X [cm],Y [cm]\n1,-50,25\n2,50,25\n3,50,125\n4,-50,125\n")
    results = section(outline="a.csv", voids=["b.csv"])
    assert results.values["inertia"] == approx((2 * 1.5**3 - 1) / 12)
    assert "b.csv: these columns were not read: n." in results.warnings[0]


def drawn(version="R2018", units=4):
    """A slab of 2 by 1 m with round sides and a void of 0.4 m, in mm and far from the origin."""
    document = ezdxf.new(version, units=units)
    space, layer = document.modelspace(), {"layer": "Béton"}
    points = [(9000, 500, 0), (11000, 500, 1), (11000, 1500, 0), (9000, 1500, 1)]
    add = space.add_polyline2d if version == "R12" else space.add_lwpolyline
    add(points, format="xyb", close=True, dxfattribs=layer)
    space.add_circle((-10000, 1000), 200, dxfattribs=layer | {"extrusion": (0, 0, -1)})
    return document


@pytest.mark.parametrize(("version", "form"), [("R2018", "asc"), ("R2000", "bin"), ("R12", "asc")])
def test_an_outline_from_a_drawing(version, form):
    drawn(version, 0 if version == "R12" else 4).saveas("a.DXF", fmt=form)
    results = section(outline={"file": "a.DXF", "unit": "mm"} if version == "R12" else "a.DXF")
    assert results.values["area"] == approx(2 + math.pi * (0.5**2 - 0.2**2), rel=2e-4)
    assert results.values["centroid"] == approx(0.5, abs=1e-6)
    assert "(10.000, 0.500) m was taken as y = z = 0" in results.warnings[0]


def test_a_drawing_with_more_than_its_section_needs_a_layer():
    document = drawn()
    document.modelspace().add_lwpolyline([(0, 0), (90, 0), (90, 90)], close=True)
    document.modelspace().add_line((0, 0), (1, 1), dxfattribs={"layer": "Béton"})
    document.saveas("a.dxf")
    with pytest.raises(tablier.InputError, match="name the `layer`"):
        section(outline="a.dxf")
    (warning,) = section(outline={"file": "a.dxf", "layer": "béton", "origin": [10, 0.5]}).warnings
    assert "1 open line(s)" in warning


@pytest.mark.parametrize("hide", ["off", "freeze"])
def test_a_hidden_layer_is_left_out(hide):
    document = drawn()
    getattr(document.layers.add("Old"), hide)()
    document.modelspace().add_circle((10700, 1000), 200, dxfattribs={"layer": "Old"})
    document.saveas("a.dxf")
    results = section(outline="a.dxf")
    assert results.values["area"] == approx(2 + math.pi * (0.5**2 - 0.2**2), rel=2e-4)
    assert "1 shape(s) on layers that are off" in results.warnings[1]


def test_each_case_of_a_sweep_reads_its_own_drawing(tmp_path):
    drawn().saveas("hollow.dxf")
    (solid := drawn()).modelspace().query("CIRCLE")[0].destroy()
    solid.saveas("solid.dxf")
    study = {"kind": "section", "sections": {"s": {"outline": "hollow.dxf"}}}
    (tmp_path / "a.toml").write_text(tomli_w.dumps(study))
    vary = {"sections.s.outline": ["hollow.dxf", "solid.dxf"]}
    hollow, solid = (case.contents for case in of_sweep("a.toml", vary, None, Options(False, "en")))
    assert [len(c.data["sections"]["s"].get("voids", [])) for c in (hollow, solid)] == [1, 0]
    assert "solid.dxf: " in solid.digest and "hollow" not in solid.digest
    # A key may also lie within the drawing.
    (case,) = of_sweep("a.toml", {"sections.s.outline[1][2]": [0.01]}, None, Options(False, "en"))
    assert case.contents.data["sections"]["s"]["outline"][0] == [-1, 0.01]


@pytest.mark.parametrize(
    ("units", "said"), [(0, "states no unit"), (6, "3000 m; look at its `unit`")]
)
def test_a_drawing_in_the_wrong_unit_is_refused(units, said):
    drawn(units=units).saveas("a.dxf")
    with pytest.raises(tablier.InputError, match=said):
        section(outline="a.dxf")


@given(
    st.lists(st.tuples(*[st.floats(-1e6, 1e6)] * 2), min_size=1, max_size=5),
    st.sampled_from([";", ",", "\t"]),
    st.sampled_from(".,"),
    st.sampled_from([".2f", "_.1f", ".4E"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_a_spreadsheet_writes_is_read_back(rows, delimiter, mark, form, quoting):
    cells = [[format(value, form) for value in row] for row in rows]
    written = [[cell.replace(".", mark).replace("_", "\xa0") for cell in row] for row in cells]
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting)
    writer.writerows([["A title; with, marks"], [], ["", "x", "z"], *(["", *r] for r in written)])
    found = sheet(text.getvalue(), XZ).rows.values()
    assert [[row["x"], row["z"]] for row in found] == [list(map(float, row)) for row in cells]


@given(st.text('xz;,\t\n"1.e- (\0', max_size=40))
def test_any_text_gives_numbers_or_is_refused(text):
    with contextlib.suppress(tablier.InputError):
        rows = sheet(f"x;z\n{text}" if len(text) % 2 else text, XZ, "xz").rows
        assert rows and all(type(v) is float for row in rows.values() for v in row.values())


@given(st.data())
def test_a_damaged_drawing_gives_shapes_or_is_refused(data):
    drawn().write(text := io.StringIO())
    lines = text.getvalue().splitlines()
    at = lines.index("ENTITIES") + data.draw(st.integers(0, 90))
    lines[at : at + 1] = data.draw(
        st.lists(st.sampled_from(["0", "nan", "1e99", "x", "-7"]), max_size=2)
    )
    with contextlib.suppress(tablier.InputError):
        assert all(
            abs(ring).max() < math.inf
            for ring in drawing("\n".join(lines).encode(), None, None).rings
        )
