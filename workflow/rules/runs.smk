# {cell} ends in a digest of the instance, the settings and the code, so these rules need no params.


rule compile:
    output:
        "results/.state/compiled/{algorithm}-{code}",
    log:
        "results/logs/compile/{algorithm}-{code}.log",
    priority: 1
    resources:
        **costs.resources(lambda wildcards: (0, 0)),
    run:
        in_worker("nsga_osd.study.running:compile_kernels", log, wildcards.algorithm, wildcards.code)


rule run:
    input:
        prerequisites,
    output:
        "results/runs/{cell}/seed_{seed}.npz",
    log:
        "results/logs/runs/{cell}.seed_{seed}.log",
    resources:
        **costs.resources(cost_of_runs),
    run:
        in_worker("nsga_osd.study.running:run_one", log, wildcards.cell, wildcards.seed)


# Writes the same files as `run`. Snakemake knows only the receipt, so a failure loses no finished run.
rule run_block:
    input:
        prerequisites,
    output:
        "results/.state/blocks/{cell}/seeds_{first}-{last}.{attempt}",
    log:
        "results/logs/runs/{cell}.seeds_{first}-{last}.{attempt}.log",
    resources:
        **costs.resources(cost_of_runs),
    run:
        in_worker("nsga_osd.study.running:run_block", log, *wildcards)


rule tidy:
    log:
        "results/logs/tidy.log",
    localrule: True
    run:
        console.say(remove_unused_runs(study, STUDY_ROOT))
