"""nsga-osd generate"""

from pathlib import Path

import click


@click.command()
@click.option("--items", type=int, default=500, help="The number of items.")
@click.option(
    "--knapsacks", "--objectives", type=int, default=2, help="The number of objectives and constraints."
)
@click.option("--seed", type=int, default=1, help="The generator's start.")
@click.option(
    "--correlation", type=float, default=0.0, help="From -1 (conflicting profits) to 1 (equal ones)."
)
@click.option("--tightness", type=float, default=0.5, help="Each capacity as a share of the total weight.")
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file instead."
)
def generate(
    items: int, knapsacks: int, seed: int, correlation: float, tightness: float, output: Path | None
) -> None:
    """Print a new instance in Zitzler's format, with profits and weights from 10 to 100."""
    from nsga_osd.files import write_text
    from nsga_osd.formats import zitzler
    from nsga_osd.problem import generators

    text = zitzler.render(generators.generate(items, knapsacks, seed, correlation, tightness))
    if output:
        write_text(output, text)
    else:
        click.echo(text, nl=False)
