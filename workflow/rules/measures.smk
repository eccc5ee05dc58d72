# Each takes a fraction of a second, too little to submit to a cluster.


rule hypervolume:
    input:
        lambda wildcards: pending_runs.runs_of(in_study(study.cells, wildcards.cell)),
    output:
        seeds=f"{RESULTS}/hypervolume/{{cell}}.csv",
        history=f"{RESULTS}/hypervolume/history/{{cell}}.csv",
        phases=f"{RESULTS}/hypervolume/phases/{{cell}}.csv",
        points=f"{RESULTS}/hypervolume/points/{{cell}}.csv",
    log:
        f"{RESULTS}/logs/hypervolume/{{cell}}.log",
    localrule: True
    params:
        seeds=lambda wildcards: len(study.seeds.get(wildcards.cell, ())),
        origin=lambda wildcards: study.cells[wildcards.cell].subject.corner.tolist(),
        code=step_digest("nsga_osd.analysis.measuring"),
    run:
        in_worker("nsga_osd.analysis.measuring:write_hypervolume", log, wildcards.cell)


rule indicators:
    input:
        seeds=f"{RESULTS}/hypervolume/{{cell}}.csv",
        points=f"{RESULTS}/hypervolume/points/{{cell}}.csv",
        reference=reference_of_cell,
    output:
        f"{RESULTS}/indicators/{{cell}}.csv",
    log:
        f"{RESULTS}/logs/indicators/{{cell}}.log",
    localrule: True
    params:
        code=step_digest("nsga_osd.analysis.against_reference"),
    run:
        in_worker("nsga_osd.analysis.against_reference:write_indicators", log, wildcards.cell)


rule attainment:
    input:
        seeds=f"{RESULTS}/hypervolume/{{cell}}.csv",
        points=f"{RESULTS}/hypervolume/points/{{cell}}.csv",
    output:
        f"{RESULTS}/attainment/{{cell}}.csv",
    log:
        f"{RESULTS}/logs/attainment/{{cell}}.log",
    localrule: True
    params:
        code=step_digest("nsga_osd.analysis.attainment"),
    run:
        in_worker("nsga_osd.analysis.attainment:write_attainment", log, wildcards.cell)


rule wilcoxon:
    input:
        lambda wildcards: jobs.measures(compared_slots(wildcards), "hypervolume"),
    output:
        f"{RESULTS}/wilcoxon/{{instance}}.{{reading}}.csv",
    log:
        f"{RESULTS}/logs/wilcoxon/{{instance}}.{{reading}}.log",
    wildcard_constraints:
        instance="|".join(map(re.escape, jobs.subjects)),
        reading="|".join(study.readings),
    localrule: True
    params:
        algorithms=lambda wildcards: jobs.settings(compared_slots(wildcards)),
        code=step_digest("nsga_osd.analysis.pairs"),
    run:
        in_worker("nsga_osd.analysis.pairs:write_wilcoxon", log, wildcards.instance, wildcards.reading)
