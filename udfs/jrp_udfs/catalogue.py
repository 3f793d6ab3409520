"""The worksheet functions as Excel is told of them. The add-in's wrappers are made from this."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import jrp_udfs
from jrp_udfs.arguments import ARGUMENTS

# Starts the text that stands for a failure on its way to VBA, which alone can make a real error.
FAILED = "[jrp failed]"
# Excel refuses a longer help text, and turns a result that holds one into #VALUE!.
MAX_TEXT = 255


class Argument(NamedTuple):
    name: str
    help: str
    optional: bool = False


class Function(NamedTuple):
    name: str
    help: str
    arguments: tuple[Argument, ...]


def _described(function: Callable[..., Any]) -> Function:
    arguments = []
    for name, parameter in inspect.signature(function).parameters.items():
        spec, optional = ARGUMENTS[name], parameter.default is None
        unit = f" Unit: {spec.unit_in('time unit')}." if spec.unit else ""
        choices = f" Give {spec.allowed}." if spec.choices else ""
        # A column's help ends by naming the other way to give it, which a formula lacks.
        text = spec.help.split(" Or give ")[0] + unit + choices
        arguments.append(Argument(name, "Optional. " * optional + text, optional))
    summary = (inspect.getdoc(function) or "").split("\n\n")[0].replace("\n", " ")
    return Function(function.__name__, summary, tuple(arguments))


FUNCTIONS = {name: _described(getattr(jrp_udfs, name)) for name in jrp_udfs.__all__}
# This one is in VBA alone, so that it can also say why Python did not answer.
WHY = Function(
    "JRP_WHY",
    "Why a JRP function gave an error.",
    (Argument("cell", "The cell that shows the error."),),
)
