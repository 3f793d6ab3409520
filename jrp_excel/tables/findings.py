"""What reading has found so far, so that the user hears of every fault at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

from jrp_excel.errors import Fault, InputError


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    source: list[str] = field(default_factory=list)

    def gentle(self) -> Self:
        """Findings that keep their faults apart, for `pass_over`."""
        return replace(self, faults=[])

    def pass_over(self, faults: Iterable[Fault]) -> None:
        """Warn of faults in what the answer can do without."""
        self.warnings += [f"Passed over {fault}" for fault in faults]

    def error(self, *more: Fault) -> InputError:
        return InputError(dict.fromkeys([*self.faults, *more]))

    def stop_on_faults(self) -> None:
        if self.faults:
            raise self.error()
