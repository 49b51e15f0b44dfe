import re
import string

import pytest

import tablier
from tablier.anchorage.schema import AnchorageStudy
from tablier.beam.schema import BeamStudy
from tablier.checks.anchorage.code import BpelAnchorageChoices, EurocodeAnchorageChoices
from tablier.checks.bael.rules import BaelChoices
from tablier.checks.bpel.combinations import FrenchFactors
from tablier.checks.bpel.rules import BpelChoices
from tablier.checks.en1990 import CombinationFactors
from tablier.checks.en1992.annex import Annex
from tablier.frame.schema import FrameStudy
from tablier.girders.schema import GirdersStudy
from tablier.input.schema import inner_table
from tablier.models.frame.choices import FrameChoices
from tablier.models.phrase import Phrase
from tablier.models.traffic.en1991 import TrafficFactors
from tablier.models.traffic.fascicule61 import Choices
from tablier.postprocess.words import Words, catalogue
from tablier.section.schema import SectionStudy
from tablier.slab.schema import SlabStudy
from tests.studies import EXAMPLES, ROOT


def keys(table, prefix=""):
    for name, field in table.model_fields.items():
        key, inner = prefix + (field.alias or name), inner_table(field.annotation)
        yield from keys(inner, f"{key}.") if inner and name != "profile" else [key]


KEYS = {
    key
    for study in (SlabStudy, BeamStudy, SectionStudy, AnchorageStudy, FrameStudy, GirdersStudy)
    for key in keys(study)
}
KEYS -= {"format", "kind", "title", "rules.parameters", "traffic.parameters"}
CHOICES = (
    TrafficFactors,
    Choices,
    CombinationFactors,
    FrenchFactors,
    Annex,
    BaelChoices,
    BpelChoices,
    BpelAnchorageChoices,
    EurocodeAnchorageChoices,
    FrameChoices,
)
PARAMETERS = {name for kind in CHOICES for name in kind.declared()}


def test_both_languages_have_the_same_entries_with_the_same_blanks():
    def blanks(lang):
        parse = string.Formatter().parse
        return {
            key: {part[1:3] for part in parse(text) if part[1]}
            for key, text in catalogue(lang).items()
        }

    assert blanks("en") == blanks("fr")


def test_every_key_parameter_and_phrase_has_its_words():
    sources = "".join(
        path.read_text(encoding="utf-8")
        for folder in ("app", "checks", "models", "postprocess")
        for path in (ROOT / folder).rglob("*.py")
    )
    used = set(re.findall(r'(?:Phrase|words\.of)\(\s*"([\w.]+)"', sources))
    needed = used | {f"input.{key}" for key in KEYS} | {f"parameter.{name}" for name in PARAMETERS}
    assert len(used) > 30
    assert needed - catalogue("en").keys() == set()


def test_the_manual_names_every_key_and_parameter():
    manual = "".join(
        path.read_text(encoding="utf-8")
        for path in (ROOT / "docs").glob("*.md")
        if path.stem != "reference"
    )
    assert {
        name
        for name in {key.split(".")[-1] for key in KEYS} | PARAMETERS
        if f"`{name}`" not in manual
    } == set()


@pytest.mark.parametrize(
    ("lang", "written"),
    [("en", "v1.5 (1.50, 0.00)"), ("fr", "v1.5 (1,50\N{NO-BREAK SPACE}; 0,00)")],
)
def test_numbers_follow_the_language_and_names_do_not(lang, written):
    assert Words(lang)(Phrase("where.point", place="v1.5", x=1.5, y=-1e-9)) == written


@pytest.mark.parametrize("lang", ["en", "fr"])
@pytest.mark.parametrize("name", [None, "ribbed-deck", "section", "portal", "buried-frame"])
def test_every_column_shown_has_a_heading(bridge, tmp_path, lang, name):
    results = tablier.run(EXAMPLES / f"{name}.toml") if name else bridge
    results.write(tmp_path, pictures=False, lang=lang)
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    headings = re.findall(r"<th[^>]*>([a-z][a-z ]{3,})<", note)
    assert {text for text in headings if not text.endswith(("min", "max", " y"))} == set()
    assert not re.search(r"_\{|\{\w+\}", note.partition("</style>")[2])
