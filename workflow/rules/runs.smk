# {cell} ends in a digest of the instance, the settings and the code, so a run file is never stale.
include: "functions/runs.smk"


COMPILED = "results/.state/compiled/{algorithm}-{code}"

os.environ.setdefault(internals.FORCED_AT, "0")


envvars:
    internals.FORCED_AT,


rule compile:
    output:
        COMPILED,
    log:
        "results/logs/compile/{algorithm}-{code}.log",
    priority: 1
    resources:
        **costs.resources(lambda wildcards: costs.Cost(), MOST_MINUTES),
    run:
        call("nsga_osd.study.runs:compile_kernels", log, stamp=output[0], algorithm=wildcards.algorithm)


rule run:
    input:
        compiled_code,
        unpack(run_inputs),
    output:
        RUN,
    log:
        "results/logs/runs/{cell}.seed_{seed}.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_runs(cell_of(wildcards), 1), MOST_MINUTES),
    params:
        header=lambda wildcards: cell_of(wildcards).header,
        import_from=lambda wildcards: cell_of(wildcards).entry.get("import_from"),
    run:
        seed = int(wildcards.seed)
        call(
            "nsga_osd.study.runs:write_run",
            log,
            run=output[0],
            seed=seed,
            **input,
            **params,
            **reuse(output),
        )


# Writes the same files as `run`, beside its output. Snakemake knows only their list, so a failure loses no run.
rule run_block:
    input:
        compiled_code,
        folder_if_runs_were_lost,
        unpack(run_inputs),
    output:
        BLOCK,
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
