"""A BLOC file as words, numbers and quoted texts. A blank and an underscore both part words."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from tablier.models.errors import InputError

_PIECE = re.compile(r'"(?P<text>[^"]*)(?P<closed>"?)|#.*|(?P<bare>[^\s_"#\x1a]+)')
_NUMBER = re.compile(r"[-+]?(?:\d{1,400}(?:\.\d*)?|\.\d+)(?:[ED][-+]?\d+)?", re.ASCII)


@dataclass(frozen=True)
class Token:
    line: int
    written: str
    word: str  # in capitals and without accents; empty for a text
    joined: bool = False  # to the word before, by an underscore

    @property
    def number(self) -> float | None:
        return float(self.word.replace("D", "E")) if _NUMBER.fullmatch(self.word) else None

    def __str__(self) -> str:
        shown = "".join(c if c.isprintable() else "?" for c in self.written[:40])
        return f"'{shown}'" if self.word else f'the text "{shown}"'


def _plain(word: str) -> str:
    letters = unicodedata.normalize("NFD", word.upper().replace("Œ", "OE"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)) or "?"


def tokens(text: str) -> Iterator[Token]:
    for line, content in enumerate(text.split("\n"), 1):
        for piece in _PIECE.finditer(content):
            if piece["bare"]:
                yield Token(
                    line,
                    piece["bare"],
                    _plain(piece["bare"]),
                    content[piece.start() - 1 : piece.start()] == "_",
                )
            elif piece["text"] is not None:
                if not piece["closed"]:
                    raise InputError(f"line {line}: a text in quotes is not closed on its line")
                yield Token(line, piece["text"], "")
