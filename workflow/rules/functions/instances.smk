# The functions that ../instances.smk uses.


def local_copies(file):
    return [by_content(copy) for copy in download.local_copies(file, **SOURCES)]


def fetch(provide, name, target, log):
    try:
        line = provide(name, target, **SOURCES)
    except ValueError as error:
        raise WorkflowError(str(error)) from None
    Path(log[0]).write_text(f"{line}\n", encoding="utf-8")
    console.say(line)


def own_file(wildcards):
    entry = instances[wildcards.instance].entry
    return {"path": by_content(entry["path"])} if "path" in entry else {}


def reference_sources(wildcards):
    instance = instances[wildcards.instance]
    files = {"instance": instance_file(instance)}
    if instance.has_eth_front:
        files["eth"] = ETH_FRONT.format(benchmark=instance.name)
    if instance.front == "shipped":
        files["proofs"] = [by_content(shipped_path(instance.problem))]
    elif instance.front == "exact":
        files["proofs"] = expand(EXACT_RANGE, front=instance.front_digest, part=range(RANGES))
    elif instance.front == "given":
        files["given"] = by_content(instance.entry["front"])
    else:  # the union, which also stands in for ETH's front if that cannot be fetched
        files["runs"] = expand(MEASURES["points"], cell=cells_on(instance))
    return files


def cells_on(instance):
    return [name for name, cell in study.cells.items() if cell.instance is instance]


def reference_digest(wildcards):
    instance = instances[wildcards.instance]
    runs = cells_on(instance) if instance.front in ("union", "eth") else []
    return [step_digest("nsga_osd.analysis.references"), instance.digest, instance.front_digest, runs]
