"""What was understood of a problem, in words."""

from decimal import Decimal

import numpy as np

from nsga_osd.problem.instance import Instance

_MOST_LISTED = 12


def described(instance: Instance) -> list[str]:
    headings = instance.wording.objectives if instance.wording else instance.objective_names
    goals = [
        f"{'maximise' if sign > 0 else 'minimise'} {name}"
        for name, sign in zip(headings, instance.signs, strict=True)
    ]
    names = instance.item_names
    span = f", from {names[0]!r} to {names[-1]!r}" if names else ""
    where, rest = instance.name, ""
    if sheet := instance.wording:
        where += f", {sheet.area}" if sheet.area else ""
        span += f". Sums: {shortened([f'{heading} {total}' for heading, total in sheet.sums.items()])}"
        rest = f" Not read: {shortened(list(sheet.unread))}." if sheet.unread else ""
    lines = [
        f"{where}: {instance.n_items:,} items{span}.{rest}",
        f"Objectives: {'; '.join(goals)}.",
        f"Limits: {shortened(list(dict.fromkeys(instance.constraint_names)))}.",
    ]
    if (instance.integer_weights >= 0).all():
        fits = (instance.integer_capacities[:, None] >= instance.integer_weights).all(axis=0)
        if not fits.any():
            lines.append("Warning: no item fits within the limits; are they in the same unit as the items?")
    return lines


def origin_note(names: list[str], origin: np.ndarray) -> str:
    """Empty where hypervolume is measured from zeros."""
    point = ", ".join(f"{name} = {value:.15g}" for name, value in zip(names, origin, strict=True))
    return f"Hypervolume is measured from {point}." if origin.any() else ""


def exact_texts(integers: np.ndarray, scales: np.ndarray) -> list[str]:
    """The integers divided by their scales: with every decimal, or with 15 digits if these never end."""
    texts = []
    for value, scale in zip(integers.tolist(), scales.tolist(), strict=True):
        places = len(str(scale)) - 1
        texts.append(
            f"{Decimal(value).scaleb(-places):f}" if scale == 10**places else f"{value / scale:.15g}"
        )
    return texts


def shortened(parts: list[str]) -> str:
    more = f"; and {len(parts) - _MOST_LISTED:,} more" if len(parts) > _MOST_LISTED else ""
    return "; ".join(parts[:_MOST_LISTED]) + more
