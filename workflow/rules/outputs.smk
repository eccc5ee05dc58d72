# nsga_osd/paper/outputs.py lists the tables and figures, and the measures that each one reads.


rule runs_table:
    input:
        jobs.measures(study.all_slots, "hypervolume indicators front source"),
    output:
        report(f"{RESULTS}/tables/runs.csv", caption="../report/runs.rst", category="Runs"),
    log:
        f"{RESULTS}/logs/tables/runs.log",
    localrule: True
    params:
        settings=jobs.settings(study.all_slots, len(study.comparison)),
        code=step_digest("nsga_osd.analysis.runs_table"),
    run:
        in_worker("nsga_osd.analysis.runs_table:write_runs_table", log)


rule table:
    input:
        measures_read,
    output:
        for_report(f"{RESULTS}/tables/{{table}}.csv"),
        multiext(f"{RESULTS}/tables/{{table}}", ".md", ".tex"),
        f"{RESULTS}/.state/tables/{{table}}.json",
    log:
        f"{RESULTS}/logs/tables/{{table}}.log",
    wildcard_constraints:
        table="|".join(re.escape(name) for name in jobs.tables if name != "claims"),
    localrule: True
    params:
        settings=settings_used,
        code=code_called("nsga_osd.analysis.layout"),
    run:
        in_worker("nsga_osd.analysis.layout:write_table", log, wildcards.table)


rule claims:
    input:
        measures_read,
    output:
        for_report(f"{RESULTS}/tables/claims.csv"),
        multiext(f"{RESULTS}/tables/claims", ".md", ".tex"),
        f"{RESULTS}/.state/tables/claims.json",
    log:
        f"{RESULTS}/logs/tables/claims.log",
    localrule: True
    params:
        settings=settings_used,
        code=code_called("nsga_osd.analysis.layout"),
    run:
        in_worker("nsga_osd.analysis.layout:write_table", log, "claims")


rule figure:
    input:
        measures_read,
    output:
        for_report(f"{RESULTS}/figures/{{figure}}.png"),
        f"{RESULTS}/figures/{{figure}}.pdf",
    log:
        f"{RESULTS}/logs/figures/{{figure}}.log",
    wildcard_constraints:
        figure="|".join(map(re.escape, jobs.figures)),
    resources:
        **costs.resources(lambda wildcards: costs.of_analysis(study)),
    params:
        settings=settings_used,
        code=code_called("nsga_osd.plots.drawing"),
    run:
        in_worker("nsga_osd.plots.drawing:draw_figure", log, wildcards.figure)


rule page:
    input:
        runs=f"{RESULTS}/tables/runs.csv",
        tables=expand(f"{RESULTS}/tables/{{table}}.csv", table=jobs.tables),
        shown=expand(f"{RESULTS}/.state/tables/{{table}}.json", table=jobs.tables),
        figures=expand(f"{RESULTS}/figures/{{figure}}.png", figure=jobs.figures),
    output:
        report(f"{RESULTS}/report.html", caption="../report/page.rst", category="Verdict"),
    log:
        f"{RESULTS}/logs/page.log",
    localrule: True
    params:
        settings=page_settings(jobs),
        code=step_digest("nsga_osd.paper.page"),
    run:
        in_worker("nsga_osd.paper.page:write_report", log)


rule tables:
    input:
        jobs.files_of(jobs.tables.values()),


rule figures:
    input:
        jobs.files_of(jobs.figures.values()),


rule publish:
    input:
        everything,
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    run:
        in_worker("nsga_osd.paper.publishing:publish_headlines", log)
