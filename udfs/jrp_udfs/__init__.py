"""What Excel calls: worksheet functions and ribbon macros.

The functions also work from Python, with lists of rows for ranges. They raise ``InputError``
where a cell shows #VALUE!, and its subclass ``OutOfRangeError`` for #NUM!.

>>> table = [["product", "demand", "minor_cost", "holding_cost"], ["milk", 5000, 10, 2]]
>>> JRP_COST(0.1, 1, table, 40)
1000.0
"""

from jrp_udfs.decay import JRP_ALPHA, JRP_FIT_DECAY
from jrp_udfs.items import JRP_ITEM_COST, JRP_ORDER_QTY, JRP_STOCK, JRP_WASTE
from jrp_udfs.orders import JRP_FORECAST, JRP_ORDER
from jrp_udfs.plans import JRP_CHECK, JRP_COST, JRP_RULES, JRP_SENSITIVITY, JRP_SOLVE

__all__ = [
    "JRP_ALPHA",
    "JRP_CHECK",
    "JRP_COST",
    "JRP_FIT_DECAY",
    "JRP_FORECAST",
    "JRP_ITEM_COST",
    "JRP_ORDER",
    "JRP_ORDER_QTY",
    "JRP_RULES",
    "JRP_SENSITIVITY",
    "JRP_SOLVE",
    "JRP_STOCK",
    "JRP_WASTE",
]
