# nsga_osd/study/outputs.py and nsga_osd/paper/outputs.py list the tables and figures, and what each one reads.
include: "functions/outputs.smk"


RUNS_TABLE = f"{RESULTS}/tables/runs.csv"
TABLE = f"{RESULTS}/tables/{{table}}"
SHOWN_TABLE = f"{RESULTS}/.state/tables/{{table}}.json"
FIGURE = f"{RESULTS}/figures/{{figure}}"
PAGE = f"{RESULTS}/report.html"


tables = {stem(item): item for item in outputs if isinstance(item, Table)}
figures = {stem(item): item for item in outputs if isinstance(item, Figure)}
# What has a number in the paper is also copied to the name that says what it shows.
named_tables = {stem(item, item.name): path for path, item in tables.items() if item.numbered}
named_figures = {stem(item, item.name): path for path, item in figures.items() if item.numbered}
TABLE_FILES = expand(f"{TABLE}.{{format}}", table=[*tables, *named_tables], format=["csv", "md", "tex"])
FIGURE_FILES = expand(f"{FIGURE}.{{format}}", figure=[*figures, *named_figures], format=["png", "pdf"])


rule runs_table:
    input:
        **measure_files(study.rows, ["hypervolume", "indicators", "front", "source"]),
    output:
        report(RUNS_TABLE, caption="../report/runs.rst", category="Runs"),
    log:
        f"{RESULTS}/logs/tables/runs.log",
    localrule: True
    params:
        rows=lambda wildcards: described(study.rows),
        run_file=lambda wildcards: RUN,
        code=step_digest("nsga_osd.analysis.runs_table"),
    run:
        call("nsga_osd.analysis.runs_table:write_runs_table", log, table=output[0], **input, **params)


rule table:
    input:
        unpack(measures_read),
    output:
        for_report(f"{TABLE}.csv"),
        multiext(TABLE, ".md", ".tex"),
        SHOWN_TABLE,
    log:
        f"{RESULTS}/logs/tables/{{table}}.log",
    wildcard_constraints:
        table=any_of(name for name in tables if name != "claims"),
    localrule: True
    params:
        **item_params("maker", "options", "title", "caption", "reading"),
        label=latex_label,
        rows=rows_shown,
        code=code_called("nsga_osd.analysis.table_files"),
    run:
        call("nsga_osd.analysis.table_files:write_table", log, files=output, **input, **params)


rule claims:
    input:
        unpack(measures_read),
    output:
        for_report(f"{RESULTS}/tables/claims.csv"),
        multiext(f"{RESULTS}/tables/claims", ".md", ".tex"),
        SHOWN_TABLE.format(table="claims"),
    log:
        f"{RESULTS}/logs/tables/claims.log",
    localrule: True
    params:
        **item_params("maker", "options", "title", "caption", "reading"),
        label=latex_label,
        rows=rows_shown,
        code=code_called("nsga_osd.analysis.table_files"),
    run:
        call("nsga_osd.analysis.table_files:write_table", log, files=output, **input, **params)


rule figure:
    input:
        unpack(measures_read),
    output:
        for_report(f"{FIGURE}.png"),
        f"{FIGURE}.pdf",
    log:
        f"{RESULTS}/logs/figures/{{figure}}.log",
    wildcard_constraints:
        figure=any_of(figures),
    resources:
        **costs.resources(lambda wildcards: costs.of_figure(study), MOST_MINUTES),
    params:
        **item_params("maker", "options"),
        rows=rows_shown,
        heading=heading_of,
        code=code_called("nsga_osd.plots.figure_files"),
    run:
        call("nsga_osd.plots.figure_files:write_figure", log, files=output, **input, **params)


rule named_table:
    input:
        lambda wildcards: multiext(TABLE.format(table=named_tables[wildcards.table]), ".csv", ".md", ".tex"),
    output:
        multiext(TABLE, ".csv", ".md", ".tex"),
    log:
        f"{RESULTS}/logs/tables/{{table}}.log",
    wildcard_constraints:
        table=any_of(named_tables),
    localrule: True
    run:
        call("nsga_osd.report.copies:copy_files", log, sources=input, targets=output)


rule named_figure:
    input:
        lambda wildcards: multiext(FIGURE.format(figure=named_figures[wildcards.figure]), ".png", ".pdf"),
    output:
        multiext(FIGURE, ".png", ".pdf"),
    log:
        f"{RESULTS}/logs/figures/{{figure}}.log",
    wildcard_constraints:
        figure=any_of(named_figures),
    localrule: True
    run:
        call("nsga_osd.report.copies:copy_files", log, sources=input, targets=output)


rule page:
    input:
        runs=RUNS_TABLE,
        tables=expand(f"{TABLE}.csv", table=tables),
        shown=expand(SHOWN_TABLE, table=tables),
        pictures=expand(f"{FIGURE}.png", figure=figures),
    output:
        report(PAGE, caption="../report/page.rst", category="Verdict"),
    log:
        f"{RESULTS}/logs/page.log",
    localrule: True
    params:
        contents=lambda wildcards: contents(study, tables, figures),
        code=[step_digest("nsga_osd.paper.page"), templates_digest()],
    run:
        call("nsga_osd.paper.page:write_report", log, page=output[0], **input, **params)


rule tables:
    input:
        TABLE_FILES,


rule figures:
    input:
        FIGURE_FILES,
