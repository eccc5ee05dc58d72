for batch, figures in jobs.batches.items():

    rule:
        name:
            f"figures_{batch}"
        input:
            jobs.measures,
            [ancient(file) for file in jobs.figure_prerequisites(batch)],
            stamp=jobs.stamps["figures"],
        output:
            [for_report(jobs.figure_file(figure, "png"), figure) for figure in figures],
            [jobs.figure_file(figure, "pdf") for figure in figures],
        log:
            f"{jobs.folder}/logs/figures_{batch}.log",
        resources:
            **costs.resources(lambda wildcards, count=len(figures): costs.of_analysis(study, count)),
        params:
            batch=batch,
            stamp=jobs.stamps["figures"].rsplit("/")[-1],
        shell:
            "{STEP:q} figures {input.stamp:q} {params.batch} >{log:q} 2>&1"
