"""nsga-osd solve"""

from pathlib import Path

import click

from nsga_osd import limits
from nsga_osd.algorithms.catalogue import ALGORITHMS, READINGS, check_fit, resolve
from nsga_osd.commands import shared
from nsga_osd.errors import whole_number


@click.command()
@click.argument("source", metavar="INSTANCE")
@click.option("--algorithm", type=click.Choice(list(ALGORITHMS)), default="nsga2_osd", help="What to run.")
@click.option("--alpha", type=float, help="OSD: 0 to 1 (0.5). Zhang: from 1 (1.2). Ishibuchi: from 0 (3).")
@click.option("--population", type=int, default=200, help="The population size.")
@click.option("--evaluations", type=float, default=400_000, metavar="INTEGER", help="The budget of each run.")
@click.option(
    "--seed", type=int, default=1, help="The first run's seed; the same seed gives the same result."
)
@click.option(
    "--runs", type=click.IntRange(1, 100_000), default=1, help="Runs with consecutive seeds, merged."
)
@click.option("--per-run", is_flag=True, help="Print each run's own front, with a seed column.")
@click.option(
    "--reading", type=click.Choice(READINGS), default="calibrated", help="The reading of the paper."
)
@shared.capacity_option
@shared.plot_option
def solve(
    source: str,
    algorithm: str,
    alpha: float | None,
    population: int,
    evaluations: int,
    seed: int,
    runs: int,
    per_run: bool,
    reading: str,
    capacities: tuple[str, ...],
    plot: Path | None,
) -> None:
    """Print the non-dominated solutions that an algorithm finds, as CSV.

    INSTANCE is a benchmark such as knapsack.500.2, or a file: Zitzler, ZL, vOptLib, mobkp, or a table with
    name, profit… and weight… columns. For the best two-objective front choose --algorithm moead_guided.
    """
    settings = resolve(algorithm, reading, population, evaluations, alpha=alpha)
    seeds = range(whole_number("seed", seed, 0, limits.SEED - runs), seed + runs)
    instance = shared.read_instance(source, capacities)
    check_fit(settings, instance.n_items, instance.n_objectives)

    import numpy as np

    from nsga_osd.algorithms import engine
    from nsga_osd.formats.fronts import nondominated

    fronts = []
    with shared.progress_bar(runs * settings.generations) as advance:
        for one in seeds:
            result = engine.run(instance, settings, one, advance)
            fronts.append(result.solutions[nondominated(result.objectives)])
    solutions = np.vstack(fronts)
    objectives = instance.integer_objectives(solutions)
    best = nondominated(objectives)

    if per_run:
        shared.print_csv([[*shared.solution_header(instance), "seed"]])
        for one, front in zip(seeds, fronts, strict=True):
            shared.print_csv([*row, one] for row in shared.solution_rows(instance, front))
    else:
        shared.print_csv([shared.solution_header(instance)])
        shared.print_csv(shared.solution_rows(instance, solutions[best]))
    label = f"{ALGORITHMS[algorithm].label}, {reading} reading"
    click.echo(f"{instance.name}: {len(best)} non-dominated solutions by {label}.", err=True)
    if plot:
        shared.draw_front(plot, instance.name, label, instance.in_profit_units(objectives[best]))
