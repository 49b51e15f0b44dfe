"""The few lines that the command line prints."""

from pathlib import Path

from tablier.checks.record import worst_of_each
from tablier.models import units
from tablier.postprocess.results import Results
from tablier.postprocess.words import Words, decimals_for


def summary(results: Results, folder: Path, lang: str) -> str:
    words, findings = Words(lang), results._findings
    lines = [findings.title or words.of(f"kind.{findings.kind}"), words(findings.verdict)]
    lines += map(words, findings.conditions)
    rows = []
    for check in worst_of_each(findings.checks):
        demand, limit = (
            value / units.factor(check.rule.unit) for value in (check.demand, check.limit)
        )
        form = f".{decimals_for([demand, limit], 3)}f"
        rows.append(
            (
                words.of("word.passed" if check.passed else "word.failed"),
                words.of(f"check.{check.rule.name}.title"),
                f"{words.number(demand, form)} / {words.number(limit, form)} {check.rule.unit}",
                words(check.where),
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines += [words.of("summary.warning", text=warning) for warning in results._warnings]
    lines.append(
        words.of("summary.note", path=str(folder / "note.html"), count=len(findings.not_checked))
    )
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)
