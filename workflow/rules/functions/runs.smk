# The functions that ../runs.smk uses.


@cache
def executor():
    """Asked once, while Snakemake builds the graph of jobs."""
    internals.pass_on_forcing(workflow)
    return internals.executor(workflow)


@cache
def run_files(name):
    """What a cell's measures read: each run, or each block's list of its runs."""
    cell = study.cells[name]
    if cell.kind == "fronts":
        return [by_content(file) for file in cell.user_files]
    if size := blocks.block_size(cell, study.config, executor()):
        ranges = blocks.seed_ranges(study.seeds[name], size)
        return [BLOCK.format(cell=name, first=seeds[0], last=seeds[-1]) for seeds in ranges]
    return [RUN.format(cell=name, seed=seed) for seed in study.seeds[name]]


def run_inputs(wildcards):
    executor()
    cell = cell_of(wildcards)
    return {
        "instance": instance_file(cell.instance),
        "modules": [by_content(file) for file in cell.user_files],
    }


def compiled_code(wildcards):
    cell = cell_of(wildcards)
    if cell.kind not in ("native", "survival"):
        return []
    algorithm = cell.settings.algorithm if cell.kind == "native" else "nsga2"
    return ancient(COMPILED.format(algorithm=algorithm, code=kernel_digest(algorithm)))


def seeds_of(wildcards):
    return range(int(wildcards.first), int(wildcards.last) + 1)


def folder_if_runs_were_lost(wildcards):
    """Deleting a run makes its folder newer than the block's file, so Snakemake repeats the block."""
    block = BLOCK.format(**wildcards)
    return [os.path.dirname(block)] if blocks.has_lost_runs(on_disk(block), seeds_of(wildcards)) else []


@cache
def under_other_names(folder):
    """Renaming an instance renames its cells, but their runs are the same."""
    return [other for other in folder.parent.glob(f"*-{folder.name[-12:]}") if other != folder]


def reuse(output):
    """The arguments with which a step takes over runs that exist, unless the user forced it."""
    since = float(os.environ[internals.FORCED_AT])
    return {"reusable": under_other_names(Path(output[0]).parent), "reusable_since": since}
