# {cell} ends in a digest of the instance, the settings and the code, so a run file is never stale.

os.environ.setdefault(internals.FORCED_AT, "0")


envvars:
    internals.FORCED_AT,


rule compile:
    """Compile an algorithm once, before its runs would each do it."""
    output:
        "results/.state/compiled/{algorithm}-{code}",
    log:
        "results/logs/compile/{algorithm}-{code}.log",
    priority: 1
    resources:
        **costs.resources(lambda wildcards: costs.Cost(), MOST_MINUTES),
    run:
        call("nsga_osd.study.runs:compile_kernels", log, stamp=output[0], algorithm=wildcards.algorithm)


@cache
def executor():
    """Asked once, while Snakemake builds the graph of jobs."""
    internals.pass_on_forcing(workflow)
    return internals.executor(workflow)


@cache
def run_inputs(cell):
    """`modules` are the user's own code, and the files listed under `inputs`."""
    executor()
    return {"instance": instance_file(cell.instance), "modules": list(map(by_content, cell.user_files))}


@cache
def compiled_code(cell):
    if cell.kind not in ("native", "survival"):
        return []
    algorithm = cell.settings.algorithm if cell.kind == "native" else "nsga2"
    return ancient(expand(rules.compile.output, algorithm=algorithm, code=kernel_digest(algorithm))[0])


@cache
def under_other_names(folder):
    """Renaming an instance renames its cells, but their runs are the same."""
    return [other for other in folder.parent.glob(f"*-{folder.name[-12:]}") if other != folder]


def reuse(output):
    """The arguments with which a step takes over runs that exist, unless the user forced it."""
    since = float(os.environ[internals.FORCED_AT])
    return {"reusable": under_other_names(Path(output[0]).parent), "reusable_since": since}


rule run:
    """Run one algorithm on one instance with one seed."""
    input:
        lambda wildcards: compiled_code(cell_of(wildcards)),
        unpack(lambda wildcards: run_inputs(cell_of(wildcards))),
    output:
        "results/runs/{cell}/seed_{seed}.npz",
    log:
        "results/logs/runs/{cell}.seed_{seed}.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_runs(cell_of(wildcards), 1), MOST_MINUTES),
    params:
        header=lambda wildcards: cell_of(wildcards).header,
        import_from=lambda wildcards: cell_of(wildcards).entry.get("import_from"),
    run:
        arguments = {"run": output[0], "seed": int(wildcards.seed), **reuse(output)}
        call("nsga_osd.study.runs:write_run", log, **input, **params, **arguments)


def seeds_of(wildcards):
    return range(int(wildcards.first), int(wildcards.last) + 1)


def folder_if_runs_were_lost(wildcards):
    """Deleting a run makes its folder newer than the block's file, so Snakemake repeats the block."""
    block = Path(expand(rules.run_block.output, **wildcards)[0])
    return (
        [os.path.abspath(block.parent) if IS_MODULE else str(block.parent)]
        if blocks.has_lost_runs(block, seeds_of(wildcards))
        else []
    )


# The run files lie beside the output. Snakemake knows only their list, so a failure loses no run.
rule run_block:
    """Make the runs of several seeds in one job, as on a cluster, and list them."""
    input:
        lambda wildcards: compiled_code(cell_of(wildcards)),
        folder_if_runs_were_lost,
        unpack(lambda wildcards: run_inputs(cell_of(wildcards))),
    output:
        "results/runs/{cell}/seeds_{first}-{last}.csv",
    log:
        "results/logs/runs/{cell}.seeds_{first}-{last}.log",
    resources:
        **costs.resources(
            lambda wildcards: costs.of_runs(cell_of(wildcards), len(seeds_of(wildcards))), MOST_MINUTES
        ),
    params:
        seeds=lambda wildcards: list(seeds_of(wildcards)),
        header=lambda wildcards: cell_of(wildcards).header,
        import_from=lambda wildcards: cell_of(wildcards).entry.get("import_from"),
    run:
        call("nsga_osd.study.runs:write_block", log, block=output[0], **input, **params, **reuse(output))


@cache
def run_files(cell):
    """What a cell's measures read: each run, each block's list of its runs, or another tool's fronts."""
    if cell.kind == "fronts":
        return list(map(by_content, cell.user_files))
    if size := blocks.block_size(cell, study.config, executor()):
        ranges = blocks.seed_ranges(study.seeds[cell.name], size)
        first, last = [seeds[0] for seeds in ranges], [seeds[-1] for seeds in ranges]
        return expand(rules.run_block.output, zip, cell=[cell.name] * len(ranges), first=first, last=last)
    return expand(rules.run.output, cell=cell.name, seed=study.seeds[cell.name])
