"""The `tablier` command."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

import tablier

if TYPE_CHECKING:
    from tablier.postprocess.findings import Progress

CHECK_FAILED, INPUT_REFUSED, ANALYSIS_FAILED, INTERRUPTED = 1, 2, 3, 130

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


class Language(StrEnum):
    en = "en"
    fr = "fr"


Vehicles = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A TOML file of further vehicles.")
]


def _leave(message: object, status: int) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(status)


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        _leave("Interrupted.", INTERRUPTED)
    except ImportError as error:
        _leave(f"The installation is incomplete: {error}. Install Tablier again.", ANALYSIS_FAILED)
    except tablier.InputError as error:
        _leave(error, INPUT_REFUSED)
    except tablier.AnalysisError as error:
        _leave(error, ANALYSIS_FAILED)
    except OSError as error:
        _leave(f"The results cannot be written: {error}", ANALYSIS_FAILED)
    except Exception as error:
        _leave(
            f"Tablier failed on a fault of its own: {error!r}. "
            "tablier.run() in Python shows where; please report it with the input file.",
            ANALYSIS_FAILED,
        )


@contextmanager
def _progress_bar(lang: str) -> Iterator["Progress"]:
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


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"tablier {version('tablier')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Finite-element analysis and code checks of concrete road bridges."""


@app.command()
def run(
    file: Annotated[Path, typer.Argument(help="The study: a TOML file, or a BLOC file of CHAMOA.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to write.", show_default="FILE's stem + -results"),
    ] = None,
    no_pictures: Annotated[
        bool, typer.Option("--no-pictures", help="Skip the pictures, and loading pyvista.")
    ] = False,
    lang: Annotated[Language, typer.Option(help="Language of the note.")] = Language.en,
    vehicles: Vehicles = None,
    shell: Annotated[
        bool, typer.Option("--shell", help="Add the shell model to a frame or a beam.")
    ] = False,
) -> None:
    """Run a study and write its note, results, tables, meshes and pictures.

    Exit status: 0 no check fails; 1 a check fails or a named load could not be applied;
    2 the input is refused; 3 the analysis or the installation failed.
    """
    with _without_traceback():
        from tablier.postprocess.folder import check_writable
        from tablier.postprocess.summary import summary
        from tablier.study import prepare

        execute, folder = prepare(file, vehicles, shell), out or Path(f"{file.stem}-results")
        check_writable(folder)
        with _progress_bar(lang) as progress:
            results = execute(progress)
            progress("writing", 0.8)
            results.write(folder, pictures=not no_pictures, lang=lang.value)
        print(summary(results, folder, lang))
    if results.passed is False:
        raise typer.Exit(CHECK_FAILED)


@app.command()
def convert(
    file: Annotated[Path, typer.Argument(help="A BLOC file of CHAMOA-PICF.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A new file to write.", show_default="standard output"),
    ] = None,
    vehicles: Vehicles = None,
) -> None:
    """Write a BLOC file's study in TOML, which gives the same results."""
    with _without_traceback():
        from tablier.study import as_toml

        text = as_toml(file, vehicles).encode()
        if not out:
            sys.stdout.buffer.write(text)  # TOML is UTF-8, whatever the console
        elif out.exists():
            raise tablier.InputError(f"{out}: already exists, and is left as it is.")
        else:
            out.write_bytes(text)


@app.command()
def view(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `run` wrote.")],
    field: Annotated[str, typer.Option(help="Show only the fields whose name holds this.")] = "",
) -> None:
    """Open the results in an interactive window. The arrow keys go through the fields."""
    with _without_traceback():
        from tablier.postprocess.viewer import open_window

        open_window(folder, field)


def main() -> None:
    # A polite kill unwinds like Ctrl-C, which stops the workers and removes unfinished files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="replace")  # a legacy console has no Greek
    app(prog_name="tablier")
