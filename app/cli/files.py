"""The commands that solve nothing."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import tablier
from tablier.cli.common import Vehicles, without_traceback


def convert(
    file: Annotated[Path, typer.Argument(help="A BLOC file of CHAMOA-PICF.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A new file to write.", show_default="standard output"),
    ] = None,
    vehicles: Vehicles = None,
) -> None:
    """Write a BLOC file's study in TOML, which gives the same results."""
    with without_traceback():
        from tablier.study import as_toml

        text = as_toml(file, vehicles).encode()
        if not out:
            sys.stdout.buffer.write(text)  # TOML is UTF-8, whatever the console
        elif out.exists():
            raise tablier.InputError(f"{out}: already exists, and is left as it is.")
        else:
            out.write_bytes(text)


def view(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `run` wrote.")],
    field: Annotated[str, typer.Option(help="Show only the fields whose name holds this.")] = "",
) -> None:
    """Open the results in an interactive window. The arrow keys go through the fields."""
    with without_traceback():
        from tablier.postprocess.viewer import open_window

        open_window(folder, field)
