"""The `tablier` command."""

import signal
import sys
from typing import Annotated

import typer

from tablier.cli import files, running, starting

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (
    *(starting.new, files.check, running.run, running.sweep, files.view),
    *(files.export, files.convert, starting.schema, starting.doctor),
):
    app.command()(command)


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


def main() -> None:
    # A polite kill unwinds like Ctrl-C, which stops the workers and removes unfinished files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="replace")  # a legacy console has no Greek
    app(prog_name="tablier")
