usage:
  mandatory-flags:
    desc: Snakemake must run in the environment of workflow/envs/nsga-osd.yaml, which holds this package.
    flags: --force-use-threads
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
