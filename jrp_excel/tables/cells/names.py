"""Names that differ only in case or spacing are one name."""

import unicodedata
from collections.abc import Sequence

_ODD_SPACES = ("  ", " \n", "\n ", *"\t\r\v\f\x1c\x1d\x1e\x1f")


def fold(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def firm(name: str) -> str:
    """A supplier's name, folded. "Acme Ltd." is "Acme Ltd", in letters of any width."""
    return fold(unicodedata.normalize("NFKC", name)).rstrip(".,; ") or fold(name)


def folded(names: Sequence[str]) -> list[str]:
    """Each name folded; all at once, where their spacing is plain."""
    text = "\n".join(["", *names, ""])
    plain = text.isascii() and not any(odd in text for odd in _ODD_SPACES)
    if plain and len(lines := text.lower().split("\n")[1:-1]) == len(names):
        return lines
    known = {name: fold(name) for name in set(names)}
    return [known[name] for name in names]
