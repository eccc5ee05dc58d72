# Each takes a fraction of a second, too little to submit to a cluster.
include: "functions/measures.smk"


rule hypervolume:
    input:
        runs=lambda wildcards: run_files(cell_of(wildcards).name),
    output:
        seeds=MEASURES["hypervolume"],
        history=MEASURES["history"],
        phases=MEASURES["phases"],
        points=MEASURES["points"],
    log:
        f"{RESULTS}/logs/hypervolume/{{cell}}.log",
    localrule: True
    params:
        origin=lambda wildcards: cell_of(wildcards).instance.origin.tolist(),
        expected=lambda wildcards: cell_of(wildcards).header,
        outside_signs=signs_of_outside_fronts,
        # With the seeds, for profiles whose rerun-triggers leave out `input`.
        code=lambda wildcards: [
            step_digest("nsga_osd.analysis.hypervolumes"),
            len(study.seeds.get(wildcards.cell, ())),
        ],
    run:
        call("nsga_osd.analysis.hypervolumes:write_hypervolume", log, **input, **output, **params)


rule indicators:
    input:
        seeds=MEASURES["hypervolume"],
        points=MEASURES["points"],
        outside=lambda wildcards: run_files(cell_of(wildcards).name) if is_outside(wildcards) else [],
        front=lambda wildcards: MEASURES["front"].format(instance=cell_of(wildcards).instance.slug),
        source=lambda wildcards: MEASURES["source"].format(instance=cell_of(wildcards).instance.slug),
    output:
        MEASURES["indicators"],
    log:
        f"{RESULTS}/logs/indicators/{{cell}}.log",
    localrule: True
    params:
        outside_signs=signs_of_outside_fronts,
        code=step_digest("nsga_osd.analysis.against_reference"),
    run:
        call(
            "nsga_osd.analysis.against_reference:write_indicators",
            log,
            indicators=output[0],
            **input,
            **params,
        )


rule attainment:
    input:
        seeds=MEASURES["hypervolume"],
        points=MEASURES["points"],
    output:
        MEASURES["attainment"],
    log:
        f"{RESULTS}/logs/attainment/{{cell}}.log",
    localrule: True
    params:
        code=step_digest("nsga_osd.analysis.attainment"),
    run:
        call("nsga_osd.analysis.attainment:write_attainment", log, surfaces=output[0], **input, **params)


rule wilcoxon:
    input:
        unpack(lambda wildcards: measure_files(compared_rows(wildcards), ["hypervolume"])),
    output:
        MEASURES["wilcoxon"],
    log:
        f"{RESULTS}/logs/wilcoxon/{{instance}}.{{reading}}.log",
    wildcard_constraints:
        instance=any_of(instances),
        reading=any_of(study.readings),
    localrule: True
    params:
        rows=lambda wildcards: described(compared_rows(wildcards)),
        code=step_digest("nsga_osd.analysis.pairs"),
    run:
        call("nsga_osd.analysis.pairs:write_wilcoxon", log, tests=output[0], **input, **params)


# One early generation of NSGA-II/OSD laid open, for the paper's Figures 2 and 3.
rule generation:
    input:
        compiled_code,
        instance=lambda wildcards: instance_file(cell_of(wildcards).instance),
    output:
        MEASURES["generation"],
    log:
        f"{RESULTS}/logs/generation/{{cell}}.log",
    resources:
        **costs.resources(lambda wildcards: costs.Cost(), MOST_MINUTES),
    params:
        settings=lambda wildcards: cell_of(wildcards).parameters,
        code=step_digest("nsga_osd.paper.generation"),
    run:
        call("nsga_osd.paper.generation:write_generation", log, generation=output[0], **input, **params)
