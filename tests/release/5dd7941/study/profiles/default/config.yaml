# A run is far shorter than starting a process, so runs are threads of Snakemake itself.
force-use-threads: true
scheduler: greedy
# Else the scheduler weighs every waiting run each time that one ends.
scheduler-subsample: 32
# Run files are written atomically, so what a crash left marked as incomplete is simply made again.
rerun-incomplete: true
# Not `input`: a block's receipt is an input only until its runs exist. Stamps cover changed inputs.
rerun-triggers: [mtime, params, code]
show-failed-logs: true
# All but source-cache, which would need a writable home.
shared-fs-usage:
  [persistence, input-output, software-deployment, software-deployment-cache, sources, storage-local-copies]
