from nsga_osd.study import fetching

SOURCES = (PROJECT / "resources", study.config["mirror"])


rule instance:
    output:
        paths.INSTANCE,
    log:
        "results/logs/instances/{benchmark}.log",
    priority: 2
    localrule: True
    run:
        in_process(fetching.provide_instance, wildcards.benchmark, Path(output[0]), Path(log[0]), *SOURCES)


rule eth_front:
    output:
        paths.ETH_FRONT,
    log:
        "results/logs/fronts/{benchmark}.log",
    localrule: True
    params:
        sources=lambda wildcards: fetching.front_sources(wildcards.benchmark, *SOURCES),
    run:
        in_process(fetching.provide_front, wildcards.benchmark, Path(output[0]), Path(log[0]), *SOURCES)


rule exact_range:
    input:
        ancient(jobs.stamps["plan"]),
    output:
        paths.EXACT_RANGE,
    log:
        "results/logs/fronts/{front}-{part}.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_exact_range(study, wildcards.front)),
    shell:
        "{STEP:q} exact {input:q} {wildcards.front} {wildcards.part} >{log:q} 2>&1"
