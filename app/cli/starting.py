"""The commands that need no study."""

import json
from pathlib import Path
from typing import Annotated

import typer

from tablier.cli.common import Lang, Language, put, without_traceback
from tablier.status import FAILED, PASSED

_KINDS = "slab, beam, girders, section, anchorage or frame."


def new(
    kind: Annotated[str, typer.Argument(help=_KINDS)],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A new file.", show_default="KIND.toml")
    ] = None,
    lang: Lang = Language.en,
) -> None:
    """Write a starting file, with the meaning of each key."""
    with without_traceback():
        from tablier.describing.starter import starter
        from tablier.kinds import Kind

        name = Kind.of({"kind": kind}).name
        path = out or Path(f"{name}.toml")
        put(starter(name, path.name, lang.value), path)
        print(path)


def schema(
    kind: Annotated[str | None, typer.Argument(help=_KINDS, show_default="any")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A new file.", show_default="standard output"),
    ] = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="Give tables to read.")] = False,
    lang: Lang = Language.en,
) -> None:
    """Give the JSON Schema of a study, with which an editor completes and checks its keys."""
    with without_traceback():
        from tablier.describing import reference
        from tablier.describing.json_schema import json_schema
        from tablier.kinds import Kind

        asked = kind and Kind.of({"kind": kind}).name, lang.value
        if markdown:
            put(reference.markdown(*asked), out)
        else:
            put(json.dumps(json_schema(*asked), indent=1) + "\n", out)


def doctor() -> None:
    """Try OpenSees, gmsh and the rendering, and name the fix for what fails."""
    faults = 0
    with without_traceback():
        from tablier.doctor import diagnoses, installed

        print(installed())
        for part, fault in diagnoses():
            print(f"FAILS  {part}: {fault}" if fault else f"ok     {part}", flush=True)
            faults += bool(fault)
    raise typer.Exit(FAILED if faults else PASSED)
