# What the default target asks for, and what happens around the jobs.


@cache
def products():
    """Every measure, table and figure that this config asks for."""
    kinds = ["hypervolume", "history", "phases", "points", "indicators", "attainment", "front", "source"]
    wanted = [measures(study.rows, kinds)]
    wanted += [measures(one.rows, {"wilcoxon", "generation"} & set(one.reads)) for one in outputs]
    files = sorted({file for by_kind in wanted for some in by_kind.values() for file in some})
    return [*rules.page.output, *rules.runs_table.output, *rules.tables.input, *rules.figures.input, *files]


def everything(wildcards):
    # Snakemake remakes a missing intermediate file only if it is asked for by name.
    runs = [file for name in study.seeds for file in run_files(study.cells[name])]
    return [*products(), *runs, *(side_products() if "--delete-all-output" in sys.argv else [])]


def side_products():
    """What jobs write without declaring it, so that a failure does not lose it, and other sizes of block."""
    files = [folder for folder in rules.exact_checkpoints.output if Path(folder).is_dir()]
    for folder in (Path("results/runs", name) for name in study.seeds):
        files += [str(folder / file.name) for file in on_disk(folder).glob("seed*")]
    return files


def start():
    if not workflow.is_main_process:
        return
    deleted = cleanup.remove_stale_outputs(
        on_disk(f"{RESULTS}/.state/products.json"), products(), on_disk(".")
    )
    runs, is_forced = internals.planned_runs(workflow), float(os.environ[internals.FORCED_AT]) > 0
    new = 0
    for file, is_due in runs:
        copies = (folder / file.name for folder in (file.parent, *under_other_names(file.parent)))
        new += is_due and (is_forced or not any(copy.exists() for copy in copies))
    console.say(
        f"Runs: {len(runs) - new:,} reused, {new:,} to compute. Outputs that no longer apply: {deleted:,} deleted."
    )
    if executor().cores is None:
        # A job's Snakemake must write a cache, and the home may be read-only on a compute node.
        os.environ.setdefault("XDG_CACHE_HOME", os.path.abspath(".snakemake/cache"))
    workers.pass_on_interrupts()
    internals.tune_scheduler(workflow)


def last_line():
    targets, page = internals.targets(workflow), f"{RESULTS}/report.html"
    if targets and not targets & {"all", "publish", page}:
        return "Done."  # the report may be missing or out of date
    return f"Done. Open {page}; the files are in {RESULTS}/tables and {RESULTS}/figures."


internals.call_at_start(workflow, start)
console.last_line = last_line
