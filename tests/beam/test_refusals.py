import re

import pytest

import tablier
from tablier.study import prepare
from tests.studies import beam, example, merged, prestressed, tendon

DRAPED = (0, 1), (10, 0.2, 0), (20, 1)
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


def shaped(**section):
    return beam() | {"sections": {"deck": section}}


def draped(**changes):
    return prestressed(tendon(*DRAPED, **changes))


def span_section(**changes):
    return example("section", **changes)


REFUSALS = [
    (
        shaped(outline=[[0, 0], [1, 1], [1, 0], [0, 1]]),
        "sections.deck.outline: crosses or touches itself at (0.5, 0.5)",
    ),
    (
        shaped(outline=SQUARE, voids=[[[0.5, 0.5], [2, 0.5], [2, 0.8]]]),
        "sections.deck.voids: each must lie inside",
    ),
    (shaped(outline=[[0, 1], [1, 1], [1, 2]]), "its soffit is at z = 1"),
    (shaped(half_outline=[[-1, 0], [1, 0], [1, 1]]), "half_outline: must lie at y ≥ 0"),
    (shaped(rectangle={"width": 1000, "height": 2000}), "sections.deck.rectangle.width = 1000"),
    (shaped(outline=SQUARE, rectangle={"width": 1, "height": 1}), "give exactly one of"),
    (shaped(tee={"width": 1, "height": 1, "web": 2, "flange": 0.2}), "tee.web: must be less"),
    (beam(deck={"section": "dek"}), "no such section; did you mean 'deck'?"),
    (beam(deck={"supports": "pined"}), "did you mean 'pinned'?"),
    (beam(deck={"supports": ["simple"] * 3}), "deck.supports"),
    (beam(permanent=[{"name": "G", "point": 5, "x": 21}]), "permanent[1].x = [21.0]: off the deck"),
    (beam(permanent=[{"name": "prestress_secondary", "line": 5}]), "permanent[1].name"),
    (beam(settlements=[{"support": 3, "value": "5 mm"}]), "the deck has 2 support lines"),
    (beam(bars=[{"area": "5 cm2", "z": 0.1}]), "bars: given without [rules]"),
    (example("portal", deck={"spans": [2]}), "is a deep member"),
    (example("portal", bars=[{"area": 48.24, "z": 0.1}]), "bars[1].area = 48.24"),
    (example("portal", bars=[{"area": "9 cm2", "z": 0.9}]), "bars[1]: lies outside the concrete"),
    (example("portal", traffic={"loads": ["D240"]}), "'D240' is neither a load of F61"),
    (example("portal", concrete={"fc": 80}), "cover up to 60 MPa"),
    (
        prestressed(tendon((0, 1), (8, 0.05, -0.1), (20, 1, 0.2))),
        "tendons[1].profile: 'T' or its duct lies outside the concrete",
    ),
    (prestressed(tendon((0, 0.04), (20, 0.04), duct="90 mm")), "or its duct lies outside"),
    (prestressed(tendon((0, 1), (21, 1))), "'T' runs from x = 0 to 21, outside the concrete"),
    (
        prestressed(tendon((0, 1), (12, 1), (11, 1))),
        "tendons[1].profile[3].x = 11: the points of 'T' are out of order",
    ),
    (draped(jacking=1500), "'T' is jacked above the code's limit of 1476.0 MPa"),
    (draped(draw_in=6), "tendons[1].draw_in = 6"),
    (draped(duct=66), "tendons[1].duct = 66"),
    (draped(duct="30 mm"), "30 mm cannot hold the 1500 mm² of 'T'"),
    (draped(strand="T15"), 'tendons[1].strand = "T15": not among [strands]'),
    (draped(mirror=True), "must end at the middle of the deck, x = 10"),
    (draped(force=1000), "for this kind of tendon ('T')"),
    (draped(day=2), "concrete.fc_at: needs the strength at 2 days"),
    (merged(draped(), strands={"S": {"area": 150}}), "strands.S.area = 150"),
    (merged(draped(), rules={"code": "BAEL91"}), "does not cover tendons"),
    (merged(draped(), construction={"opening": 10}), "construction.opening = 10: before day 28"),
    (merged(draped(pretensioned=True), deck={"spans": [10, 10]}), "one simply supported span"),
    (prestressed(tendon(*DRAPED), tendon(*DRAPED)), "tendons[2].name"),
    (span_section(moments={"secondary": None}), "moments.secondary: missing"),
    (span_section(moments={"uls": [5, 1]}), "moments.uls: the first value exceeds the second"),
    (span_section(moments={"uls": None}, shears={"uls": 5}), "moments.uls: missing"),
]


@pytest.mark.parametrize(("study", "message"), REFUSALS, ids=[text for _, text in REFUSALS])
def test_refused_by_name(study, message):
    with pytest.raises(tablier.InputError, match=re.escape(message)):
        prepare(study)
