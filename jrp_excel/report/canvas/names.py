"""Names for our sheets, beside those that a workbook already has."""

from collections.abc import Collection
from itertools import count


def free_name(name: str, taken: Collection[str]) -> str:
    in_use = {each.casefold() for each in taken}
    others = (f"{name} (JRP {n})" if n > 1 else f"{name} (JRP)" for n in count(1))
    if name.casefold() not in in_use:
        return name
    return next(other for other in others if other.casefold() not in in_use)
