# A run is far shorter than starting a process, so jobs are threads that hand it to a waiting worker.
force-use-threads: true
scheduler: greedy
# Else the scheduler weighs every waiting run each time that one ends.
scheduler-subsample: 8
# Run files are written atomically, so what a crash left marked as incomplete is simply made again.
rerun-incomplete: true
# Not `input`: finished runs can then be left out of the graph. Each rule's params cover its set of inputs.
rerun-triggers: [mtime, params, code]
logger: [nsga-osd]
# All but source-cache, which would need a writable home.
shared-fs-usage:
  [persistence, input-output, software-deployment, software-deployment-cache, sources, storage-local-copies]
