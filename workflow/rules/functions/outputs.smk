# The functions that ../outputs.smk uses.


def stem(item, name=None):
    """Its path below tables/ or figures/. The second reading has a folder of its own."""
    name = name or item.numbered or item.name
    return name if item.reading in (None, study.readings[0]) else f"{item.reading}/{name}"


def item_of(wildcards):
    if name := wildcards.get("figure"):
        return figures[name]
    if (name := wildcards.get("table", "claims")) not in tables:
        raise WorkflowError(f"{name} is not part of this study")
    return tables[name]


def measures_read(wildcards):
    return measure_files(item_of(wildcards).rows, item_of(wildcards).reads)


def item_params(*fields):
    """Params that hand these fields of the catalogue's entry to the step."""
    return {field: lambda wildcards, field=field: getattr(item_of(wildcards), field) for field in fields}


def rows_shown(wildcards):
    return described(item_of(wildcards).rows)


def code_called(writer):
    def code(wildcards):
        maker = item_of(wildcards).maker.split(":")[0]
        return [step_digest(writer, maker), printed_digest() if maker.startswith("nsga_osd.paper") else ""]

    return code


def latex_label(wildcards):
    return stem(item_of(wildcards), item_of(wildcards).name)


def heading_of(wildcards):
    item = item_of(wildcards)
    if not study.config["figure_titles"]:
        return ""
    return ", ".join(filter(None, [item.heading, item.reading and f"{item.reading} reading"]))


def for_report(path):
    return report(
        path,
        caption="../report/output.rst",
        category=lambda wildcards: item_of(wildcards).section,
        subcategory=lambda wildcards: item_of(wildcards).reading or "all readings",
        labels=lambda wildcards: {"item": item_of(wildcards).title, "caption": item_of(wildcards).caption},
    )
