"""Puts the findings of a part into those of the whole."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from tablier.models.phrase import Phrase
from tablier.models.table import Table
from tablier.postprocess.findings import Block, Findings, Outline, PictureView, Section, TableView


def _renamed(block: Block, prefix: str) -> Block:
    match block:
        case Section():
            return Section(block.title, [_renamed(inner, prefix) for inner in block.blocks])
        case TableView():
            return replace(block, table=prefix + block.table)
        case PictureView():
            return PictureView(prefix + block.picture)
    return block


def absorb(whole: Findings, part: Findings, prefix: str, place: Phrase) -> None:
    """`prefix` leads the part's names, and `place` its titles, its checks and its cautions."""

    def placed(text: Phrase, joint: str = "colon") -> Phrase:
        return Phrase(f"term.{joint}", first=place, second=text)

    for kind in ("values", "tables", "meshes", "pictures"):
        getattr(whole, kind).update({prefix + name: v for name, v in getattr(part, kind).items()})
    whole.checks += [replace(check, where=placed(check.where, "comma")) for check in part.checks]
    whole.warnings += map(placed, part.warnings)
    whole.conditions += map(placed, part.conditions)
    whole.not_checked += [text for text in part.not_checked if text not in whole.not_checked]
    known = {parameter.name for parameter in whole.parameters}
    whole.parameters += [parameter for parameter in part.parameters if parameter.name not in known]
    sections = [
        Section(placed(section.title), [_renamed(block, prefix) for block in section.blocks])
        for section in part.outline.before_checks
    ]
    whole.outline.before_checks = [*whole.outline.before_checks, *sections]


def side_by_side(
    whole: Findings, parts: Sequence[Findings], key: str, shown: int, apart: Collection[str]
) -> None:
    """The tables of like parts gain a column `key`, and the note keeps to the part `shown`.

    Those `apart` are left as that part has them.
    """
    own = parts[shown].tables
    whole.tables = dict(own)
    for name in (name for name in own if name not in apart):
        rows = [
            {key: number, **row}
            for number, part in enumerate(parts, 1)
            for row in (part.tables[name].rows if name in part.tables else ())
        ]
        whole.tables[name] = Table({key: None, **own[name].columns}, rows)

    def narrowed(block: Block) -> Block:
        if isinstance(block, Section):
            return section(block)
        if not isinstance(block, TableView) or block.table in apart:
            return block
        columns = block.columns or list(own[block.table].columns)
        return replace(block, columns=columns, only={**block.only, key: [shown + 1]})

    def section(given: Section) -> Section:
        return Section(given.title, [narrowed(block) for block in given.blocks])

    outline = parts[shown].outline
    whole.outline = Outline(*([section(s) for s in each] for each in vars(outline).values()))
