"""nsga-osd init"""

import shlex
from pathlib import Path

import click

from nsga_osd.errors import InputError

_SNAKEFILE = '''\
from nsga_osd.files import SHIPPED


include: str(SHIPPED / "workflow" / "Snakefile")


# An included file cannot set the default target.
rule everything_in_this_study:
    """The same as `all`."""
    default_target: True
    input:
        rules.all.input,
'''


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def init(folder: Path) -> None:
    """Write a small working study to DIR: edit its config/config.yaml, then run snakemake there."""
    from nsga_osd.files import SHIPPED, write_text

    files = {folder / "Snakefile": _SNAKEFILE}
    for source, target in (
        (SHIPPED / "examples", folder),
        (SHIPPED / "workflow" / "profiles", folder / "profiles"),
    ):
        for path in sorted(source.rglob("*")):
            if path.suffix in (".py", ".yaml", ".csv", ".txt"):
                files[target / path.relative_to(source)] = path.read_text(encoding="utf-8")
    if taken := next((path for path in files if path.exists()), None):
        raise InputError(f"{taken}: exists already; nothing was written")
    for path, text in files.items():
        write_text(path, text)
    click.echo(
        f"Wrote a study. Run it with: cd {shlex.quote(str(folder))} && snakemake --cores all", err=True
    )
