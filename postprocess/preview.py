"""A study that is accepted but not solved: its data as understood, and its drawings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from tablier.models.phrase import Phrase
from tablier.postprocess.figures import Picture
from tablier.postprocess.findings import Datum, Findings, Outline, PictureView, Section
from tablier.postprocess.words import Words


@dataclass(frozen=True)
class Preview:
    data: Sequence[Datum]
    warnings: Sequence[Phrase]
    pictures: Mapping[str, Picture]

    def write(self, folder: Path, kind: str, title: str, digest: str, words: Words) -> Path:
        """Any results in the folder stay as they are."""
        from tablier.postprocess.folder import replacing
        from tablier.postprocess.note.page import render_note
        from tablier.postprocess.pictures import draw_all

        drawings = Section(Phrase("note.model"), [PictureView(name) for name in self.pictures])
        findings = Findings(kind, title, list(self.data), [], [], [], [], [], solved=False)
        findings.pictures, findings.outline = dict(self.pictures), Outline([drawings])
        with replacing(folder, ".tablier-model") as draft:
            draw_all(self.pictures, words, draft / "model")
            page = render_note(findings, self.warnings, digest, words, draft / "model")
            (draft / "model.html").write_text(page, encoding="utf-8")
        return folder / "model.html"
