"""The `nsga-osd` command."""

import os
import sys
import warnings
from typing import Any

import click

from nsga_osd.commands.exact import exact
from nsga_osd.commands.generate import generate
from nsga_osd.commands.init import init
from nsga_osd.commands.score import score
from nsga_osd.commands.solve import solve
from nsga_osd.errors import InputError
from nsga_osd.interrupts import any_abandoned


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except InputError as error:
                raise click.ClickException(str(error)) from None
            except MemoryError:
                raise click.ClickException("out of memory; try a smaller population") from None
            except BrokenPipeError:
                raise
            except OSError as error:
                raise click.ClickException(f"{error.filename or 'output'}: {error.strerror}") from None


@click.group(
    cls=_Commands,
    commands=[solve, score, exact, generate, init],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
)
@click.version_option(package_name="nsga-osd")
def main() -> None:
    """Solve multi-objective 0-1 knapsack problems with NSGA-II/OSD (González et al. 2022) and its rivals.

    Objectives are maximised unless an option says otherwise. Data goes to standard output,
    and everything else to standard error.
    """


def run() -> None:
    """The program. Work that was abandoned in compiled code must not hold up or upset its end."""
    try:
        main()
    except SystemExit as stop:
        if any_abandoned():
            sys.stderr.flush()
            os._exit(stop.code if isinstance(stop.code, int) else 0)
        raise
