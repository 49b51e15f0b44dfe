"""The deck and its tendons from the file, refusing what cannot be built."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tablier.beam import schema
from tablier.input.schema import for_each, require
from tablier.member import tendons
from tablier.member.materials import named_outline, require_inside
from tablier.models.beam.deck import BeamDeck, Pier, PlacedSection, Support
from tablier.models.prestress.friction import anchored
from tablier.models.prestress.laws import LossLaws
from tablier.models.prestress.profile import Profile
from tablier.models.prestress.tendon import Bed, Bundle, Jacking, Tendon
from tablier.models.section.outline import Outline

SHORTEST = 0.02  # of a member of the frame: any less would spoil the solution
SUPPORTS = {
    "simple": Support(),
    "pinned": Support(horizontal=math.inf),
    "fixed": Support(rotational=math.inf),
    "built_in": Support(horizontal=math.inf, rotational=math.inf),
}


def _support(given: schema.Support | str, outlines: Mapping[str, Outline], key: str) -> Support:
    if isinstance(given, str):
        return SUPPORTS[given]
    if given.pier:
        require(given.model_fields_set == {"pier"}, f"{key}: give a pier or stiffnesses, not both")
        _, outline = named_outline(outlines, given.pier.section, f"{key}.pier.section")
        return Support(pier=Pier(given.pier.height, outline, given.pier.base == "pinned"))
    return Support(
        given.horizontal_stiffness or 0,
        given.stiffness or math.inf,
        given.rotational_stiffness or 0,
    )


def _sections(given: schema.Deck, outlines: Mapping[str, Outline]) -> list[PlacedSection]:
    require(not (given.section and given.sections), "deck: give section or sections, not both")
    if not given.sections:
        return [PlacedSection(0.0, *named_outline(outlines, given.section, "deck.section"))]
    placed = [
        PlacedSection(
            round(entry.x, 9),
            *named_outline(outlines, entry.section, f"deck.sections[{number}].section"),
            entry.change == "parabolic",
        )
        for number, entry in enumerate(given.sections, 1)
    ]
    for number, (first, second) in enumerate(pairwise(placed), 2):
        key = f"deck.sections[{number}]"
        require(second.x >= first.x, f"{key}.x = {second.x:g}: out of order")
        if second.x > first.x:
            require(
                first.outline.matches(second.outline)
                and first.outline.blended(second.outline, 0.5).polygon.is_valid,
                f"{key}: '{first.name}' cannot change gradually into '{second.name}'; their "
                "vertices must match one for one, or the same x be given twice for a step",
            )
    return placed


def build_deck(given: schema.Deck, outlines: Mapping[str, Outline]) -> BeamDeck:
    entries = for_each(given.supports, len(given.spans) + 1, "deck.supports", "support")
    supports = [
        _support(entry, outlines, f"deck.supports[{n}]") for n, entry in enumerate(entries, 1)
    ]
    if not any(support.stiffnesses[0] for support in supports):
        supports[0] = replace(supports[0], horizontal=math.inf)
    first, last = for_each(given.overhang, 2, "deck.overhang", "end")
    deck = BeamDeck(
        tuple(given.spans),
        (first, last),
        tuple(_sections(given, outlines)),
        tuple(supports),
        traffic_share=given.traffic_share,
    )
    changes = np.array([section.x for section in deck.sections])
    require(
        changes[0] >= deck.ends[0] - 1e-9 and changes[-1] <= deck.ends[1] + 1e-9,
        f"deck.sections: x must lie on the deck, from {deck.ends[0]:g} to {deck.ends[1]:g} m",
    )
    places = np.unique(np.r_[deck.ends, deck.support_x, changes].round(9))
    require(
        np.diff(places).min() > SHORTEST - 1e-9,
        f"deck: near x = {places[np.diff(places).argmin()]:g}, ends, supports and changes of "
        f"section must coincide or be {1000 * SHORTEST:g} mm apart; look at overhang and sections",
    )
    require(deck.sides[0] < deck.sides[1], "deck.sections: have no range of y in common")
    return deck


def _profile(deck: BeamDeck, given: schema.Tendon, key: str) -> Profile:
    profile = tendons.profile_of(given, float(deck.support_x[-1]) / 2, key)
    start, end_x = profile.knots[[0, -1]]
    require(
        start >= deck.ends[0] - 1e-6 and end_x <= deck.ends[1] + 1e-6,
        f"{key}.profile: '{given.name}' runs from x = {start:g} to {end_x:g}, outside the "
        f"concrete, which runs from {deck.ends[0]:g} to {deck.ends[1]:g} m",
    )
    return profile


def _bed(
    given: schema.Tendon, bundle: Bundle, length: float, laws: LossLaws, age: float, key: str
) -> Bed:
    assert bundle.strand
    before, after = for_each(given.debonded, 2, f"{key}.debonded", "end")
    require((given.bed_length or length) >= length, f"{key}.bed_length: shorter than the strands")
    loss = bundle.strand.modulus * given.draw_in / (given.bed_length or length) + given.curing_loss
    transfer = given.transfer_length or laws.transfer_length(
        bundle.strand, bundle.jacking_stress - loss, age
    )
    require(
        before + after + 2 * transfer <= length,
        f"{key}.debonded: leaves '{given.name}' less than its two transfer lengths of "
        f"{transfer:.2f} m",
    )
    return Bed(loss, transfer, (before, after))


def build_tendon(
    deck: BeamDeck, given: schema.Tendon, bundle: Bundle, laws: LossLaws, age: float, key: str
) -> Tendon:
    """`age` is that of the concrete when it is stressed."""
    profile = _profile(deck, given, key)
    x = profile.samples(41)
    steps = np.array([section.x for section in deck.sections])[:, None] + [-1e-7, 1e-7]
    x = np.sort(np.r_[x, steps[(steps > x[0]) & (steps < x[-1])]])
    require_inside(bundle, deck.girder(x), profile.z(x), f"{key}.profile", x)
    stressing: Bed | Jacking | None = None
    if given.pretensioned:
        inner, (start, end) = deck.support_x[1:-1], profile.knots[[0, -1]]
        simple = len(deck.spans) == 1 and all(support.is_bearing for support in deck.supports)
        require(
            simple or (deck.joints and not ((inner > start + 1e-6) & (inner < end - 1e-6)).any()),
            f"{key}.pretensioned: strands are covered in one simply supported span only, which "
            "stages may then join to others",
        )
        stressing = _bed(given, bundle, float(end - start), laws, age, key)
    elif bundle.strand:
        stressing = Jacking(given.friction, given.wobble, given.draw_in, given.stressed_from)
    tendon = Tendon(bundle, profile, age, stressing)
    tendons.require_taut(anchored(tendon), bundle, profile, key)
    return tendon
