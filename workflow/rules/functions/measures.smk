# The functions that ../measures.smk uses.


def is_outside(wildcards):
    return cell_of(wildcards).kind == "fronts"


def signs_of_outside_fronts(wildcards):
    cell = cell_of(wildcards)
    return outside_signs(cell.entry, cell.instance).tolist() if is_outside(wildcards) else None


def compared_rows(wildcards):
    return study.compared_on(instances[wildcards.instance], wildcards.reading)
