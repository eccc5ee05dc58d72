rule page:
    input:
        jobs.measures,
        [jobs.figure_file(figure, "png") for figure in jobs.figures],
        stamp=jobs.stamps["report"],
    output:
        report(jobs.page, caption="../report/page.rst", category="Verdict"),
    log:
        f"{jobs.folder}/logs/page.log",
    resources:
        **costs.resources(lambda wildcards: costs.of_analysis(study)),
    params:
        stamp=jobs.stamps["report"].rsplit("/")[-1],
    shell:
        "{STEP:q} page {input.stamp:q} >{log:q} 2>&1"


rule publish:
    input:
        everything,
    log:
        f"{jobs.folder}/logs/publish.log",
    localrule: True
    params:
        stamp=jobs.stamps["report"],
    shell:
        "{STEP:q} publish {params.stamp:q} >{log:q} 2>&1"
