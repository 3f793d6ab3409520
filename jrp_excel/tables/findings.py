"""What reading has found so far, so that the user hears of every fault at once."""

from dataclasses import dataclass, field

from jrp_excel.errors import Fault, InputError


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    source: list[str] = field(default_factory=list)

    def error(self, *more: Fault) -> InputError:
        return InputError(dict.fromkeys([*self.faults, *more]))

    def stop_on_faults(self) -> None:
        if self.faults:
            raise self.error()
