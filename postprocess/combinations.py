"""The combinations of a study, written out."""

from collections.abc import Iterable

from tablier.checks.combination import Combination, Term
from tablier.models.phrase import Phrase
from tablier.models.table import Table
from tablier.postprocess.words import action_name


def _term(term: Term) -> Phrase:
    key = "term.two" if term.relieving not in (0, term.adverse) else "term.one"
    return Phrase(
        key, adverse=term.adverse, relieving=term.relieving, action=action_name(term.action)
    )


def combinations_table(combinations: Iterable[Combination]) -> Table:
    table = Table({"combination": None, "leading": None, "terms": None})
    for combination in combinations:
        for leading, terms in {"G": combination.permanent, **combination.alternatives}.items():
            table.add(combination.name, leading, Phrase.joined("term.sum", map(_term, terms)))
    return table
