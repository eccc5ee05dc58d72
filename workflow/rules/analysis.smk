# Each stage also has its stamp as a param, for when one of its files is asked for directly.


rule measure:
    input:
        lambda wildcards: jobs.finished_runs(),
        missing_runs,
        jobs.fronts(),
        stamp=jobs.stamps["measures"],
    output:
        jobs.measures,
        report(jobs.runs_table, caption="../report/runs.rst", category="Runs"),
    log:
        f"{jobs.folder}/logs/measure.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_analysis(study)),
    params:
        stamp=jobs.stamps["measures"].rsplit("/")[-1],
    shell:
        "{STEP:q} measure {input.stamp:q} >{log:q} 2>&1"


rule tables:
    input:
        jobs.measures,
        stamp=jobs.stamps["tables"],
    output:
        [for_report(jobs.table_file(table, "csv"), table) for table in jobs.tables],
        [jobs.table_file(table, extension) for table in jobs.tables for extension in ("md", "tex")],
    log:
        f"{jobs.folder}/logs/tables.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_analysis(study)),
    params:
        stamp=jobs.stamps["tables"].rsplit("/")[-1],
    shell:
        "{STEP:q} tables {input.stamp:q} >{log:q} 2>&1"
