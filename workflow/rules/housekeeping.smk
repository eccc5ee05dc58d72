# The default target, and what happens around the jobs.
include: "functions/housekeeping.smk"


internals.call_at_start(workflow, start)
console.last_line = last_line


# Here so that --delete-all-output knows them.
rule exact_checkpoints:
    output:
        directory(CHECKPOINTS),
    log:
        "results/logs/fronts/checkpoints.log",
    localrule: True
    run:
        Path(output[0]).mkdir(exist_ok=True)


rule tidy:
    log:
        "results/logs/tidy.log",
    localrule: True
    run:
        removed = cleanup.remove_unused_runs(on_disk("results/runs"), study.cells)
        console.say(f"Removed {removed} cells that this config does not use.")


# No outputs: it rewrites parts of files that are kept in git, which Snakemake must never delete.
rule publish:
    input:
        everything,
        tables=expand(f"{TABLE}.csv", table=tables),
        texts=expand(f"{TABLE}.md", table=tables),
        pictures=expand(f"{FIGURE}.png", figure=figures),
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    params:
        contents=lambda wildcards: contents(study, tables, figures),
        docs=lambda wildcards: str(on_disk("docs/results")),
        readme=lambda wildcards: str(on_disk("README.md")),
    run:
        call("nsga_osd.paper.publication:publish", log, **input, **params)
