"""One product's measures: which it is counted in, and the way there from the others."""

from typing import NamedTuple

from jrp_excel.tables.cells.measures import Amount, Pack, is_bulk, is_container, ratio


class Row(NamedTuple):
    """What a row says. A measure is "" where nothing names it."""

    base: str  # what demand is counted in
    size: Amount | None  # the pack size as a number
    packs: tuple[Pack, ...]  # and as text, or as the weight of a pack
    weight: Amount | None  # of one piece, or else of whatever is counted
    size_names: str  # the container in the pack size's header

    def times(self, one: str, other: str) -> float | None:
        """How many of the other measure make one."""
        if same := ratio(one, other):
            return same
        if "pallets" in (one, other):
            return None
        if is_container(one) and is_container(other):
            return self._nested(one, other)
        if is_container(other) or (is_bulk(one) and not is_container(one)):
            back = None if is_bulk(other) else self.times(other, one)
            return 1 / back if back else None
        return self.holds(other) if is_container(one) else self._weighs(one, other)

    def holds(self, measure: str) -> float | None:
        """What one container holds, counted in this measure."""
        packs = list(self.packs)
        if self.size:
            inner = self.size.measure or ("pieces" if is_container(self.base) else self.base)
            packs.insert(0, Pack(total=Amount(self.size.number, inner)))
        for pack in packs:
            if held := pack.holds(measure or "pieces") or (not measure and pack.holds("")):
                return held
        if not self.weight or not (times := ratio(self.weight.measure, measure)):
            return None
        pieces = next(filter(None, (pack.holds("pieces") for pack in packs)), None)
        if pieces is None and not is_container(self.base):
            return None
        return self.weight.number * times * (pieces or 1)

    def _weighs(self, item: str, bulk: str) -> float | None:
        size = Pack(total=self.size) if self.size and is_bulk(self.size.measure) else Pack()
        for pack in (size, *self.packs, Pack(total=self.weight)):
            if is_bulk(bulk) and (held := pack.holds(bulk)):
                return held / (pack.pieces or 1) * (ratio(item, "pieces") or 1)
        return None

    def _nested(self, one: str, other: str) -> float | None:
        """Packs in a case; or two words for one pack, where only text describes it."""
        if self.size and not self.size.measure and self.size_names == "cases":
            number = self.size.number
            return number if one == "cases" else 1 / number if other == "cases" else None
        return 1.0 if self.packs and "packs" in (one, other) else None
