def run_here(cell, seed):
    from nsga_osd.study.running import run_seed

    in_process(run_seed, study.cells[cell], int(seed), console.stop_if_interrupted)


def block_cost(wildcards):
    return costs.of_runs(study.cells[wildcards.cell], int(wildcards.last) - int(wildcards.first) + 1)


rule compile:
    output:
        touch(paths.COMPILED),
    log:
        "results/logs/compile/{algorithm}-{code}.log",
    priority: 1
    resources:
        **costs.resources(lambda wildcards: (0, 0)),
    shell:
        "{STEP:q} compile {wildcards.algorithm} >{log:q} 2>&1"


# Runs in a thread of Snakemake's own process: starting Python would take ten times as long as the run.
rule run:
    input:
        prerequisites,
    output:
        paths.RUN,
    resources:
        **costs.resources(lambda wildcards: costs.of_runs(study.cells[wildcards.cell], 1)),
    run:
        run_here(wildcards.cell, wildcards.seed)


rule run_block:
    input:
        prerequisites,
        plan=ancient(jobs.stamps["plan"]),
    output:
        touch(paths.BLOCK),
    log:
        "results/logs/runs/{cell}/seeds_{first}-{last}.{attempt}.log",
    resources:
        **costs.resources(block_cost),
    shell:
        "{STEP:q} block {input.plan:q} {wildcards.cell} {wildcards.first} {wildcards.last} >{log:q} 2>&1"


rule tidy:
    localrule: True
    run:
        from nsga_osd.study.tidying import remove_unused_runs

        console.say(remove_unused_runs(study))
