"""What the commands share: their exit statuses, their options and their way of failing."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

import tablier
from tablier.status import FAILED, INTERRUPTED, REFUSED

if TYPE_CHECKING:
    from tablier.postprocess.findings import Progress


class Language(StrEnum):
    en = "en"
    fr = "fr"


Vehicles = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A TOML file of further vehicles.")
]
Shell = Annotated[bool, typer.Option("--shell", help="Add the shell model to a frame or a beam.")]
Lang = Annotated[Language, typer.Option(help="Language of what is written.")]


def put(text: str, path: Path | None, force: bool = False) -> None:
    """In a new file, or else on the standard output. It is UTF-8, whatever the console."""
    from tablier.postprocess.folder import create

    if path:
        create(path, lambda draft: draft.write_bytes(text.encode()), force)
    else:
        sys.stdout.buffer.write(text.encode())


def _leave(message: object, status: int) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(status)


@contextmanager
def without_traceback() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        _leave("Interrupted.", INTERRUPTED)
    except ImportError as error:
        _leave(f"The installation is incomplete: {error}. Install Tablier again.", FAILED)
    except tablier.InputError as error:
        _leave(error, REFUSED)
    except tablier.AnalysisError as error:
        _leave(error, FAILED)
    except OSError as error:
        _leave(f"The results cannot be written: {error}", FAILED)
    except Exception as error:
        _leave(
            f"Tablier failed on a fault of its own: {error!r}. "
            "tablier.run() in Python shows where; please report it with the input file.",
            FAILED,
        )


@contextmanager
def progress_bar(lang: str) -> Iterator["Progress"]:
    if not sys.stderr.isatty():
        yield lambda stage, fraction: None
        return
    from rich.console import Console
    from rich.progress import Progress

    from tablier.postprocess.words import Words

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task, words = bar.add_task("", total=1), Words(lang)
        yield lambda stage, fraction: bar.update(
            task, description=words.of(f"stage.{stage}"), completed=fraction
        )
