rule instance:
    output:
        "results/instances/{benchmark}",
    log:
        "results/logs/instances/{benchmark}.log",
    priority: 2
    localrule: True
    run:
        fetch_with(fetching.provide_instance, wildcards, output, log)


rule eth_front:
    output:
        "results/fronts/eth/{benchmark}.pareto",
    log:
        "results/logs/fronts/{benchmark}.log",
    localrule: True
    params:
        sources=lambda wildcards: fetching.front_sources(wildcards.benchmark, *SOURCES),
    run:
        fetch_with(fetching.provide_front, wildcards, output, log)


# {front} is a digest of the instance, the time limit and the solver's code.
rule exact_range:
    output:
        "results/fronts/ranges/{front}/range_{part}.npz",
    log:
        "results/logs/fronts/{front}-{part}.log",
    priority: 1
    resources:
        **costs.resources(lambda wildcards: costs.of_exact_range(study, wildcards.front)),
    run:
        in_worker("nsga_osd.study.proving:prove_range", log, wildcards.front, wildcards.part)


# Here so that --delete-all-output knows them.
rule exact_checkpoints:
    output:
        directory("results/fronts/checkpoints"),
    log:
        "results/logs/fronts/checkpoints.log",
    localrule: True
    run:
        Path(output[0]).mkdir(exist_ok=True)


rule reference_front:
    input:
        lambda wildcards: jobs.front_inputs(wildcards.instance),
    output:
        points=f"{RESULTS}/fronts/{{instance}}.csv",
        source=f"{RESULTS}/fronts/{{instance}}.json",
    log:
        f"{RESULTS}/logs/reference_front/{{instance}}.log",
    wildcard_constraints:
        instance="|".join(map(re.escape, jobs.subjects)),
    priority: 1
    localrule: True
    params:
        front=lambda wildcards: jobs.front_settings(wildcards.instance),
        code=step_digest("nsga_osd.analysis.references"),
    run:
        in_worker("nsga_osd.analysis.references:write_reference", log, wildcards.instance)
