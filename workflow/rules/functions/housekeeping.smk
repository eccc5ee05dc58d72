# The functions that ../housekeeping.smk uses.


@cache
def products():
    """Every measure, table and figure that this config asks for."""
    files = measure_files(study.rows, MEASURES.keys() - {"wilcoxon", "generation"})
    measures = {file for kind in files for file in files[kind]}
    for item in outputs:
        for kind_files in measure_files(item.rows, {"wilcoxon", "generation"} & set(item.reads)).values():
            measures.update(kind_files)
    return [PAGE, RUNS_TABLE, *TABLE_FILES, *FIGURE_FILES, *sorted(measures)]


def everything(wildcards):
    # Snakemake remakes a missing intermediate file only if it is asked for by name.
    runs = [file for cell in study.seeds for file in run_files(cell)]
    return [*products(), *runs, *(side_products() if "--delete-all-output" in sys.argv else [])]


def side_products():
    """What jobs write without declaring it, so that a failure does not lose it, and other sizes of block."""
    files = [CHECKPOINTS] if on_disk(CHECKPOINTS).is_dir() else []
    for cell in study.seeds:
        folder = Path(RUN.format(cell=cell, seed=1)).parent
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
    targets = internals.targets(workflow)
    if targets and not targets & {"all", "publish", PAGE}:
        return "Done."  # the report may be missing or out of date
    return f"Done. Open {PAGE}; the files are in {RESULTS}/tables and {RESULTS}/figures."
