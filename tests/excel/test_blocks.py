"""Blocks of formulas and styles, against the same sheet worked out cell by cell."""

import random

import pytest
from openpyxl.formula.translate import Translator

from jrp_excel.hosts.excel.blocks import formula_blocks, style_blocks, unions
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Style


def cells(area):
    columns = range(area.left, area.right + 1)
    return [(row, column) for row in range(area.top, area.bottom + 1) for column in columns]


@pytest.mark.parametrize("seed", range(5))
def test_filling_each_block_down_gives_every_formula(seed):
    forms = ["=B{0}*$C$2", "=B{0}*C2", "=SUM($B$1:B{0})", '="A{0}"', "='Q{0}'!A{0}", "=LOG10(A{0})"]
    draw, rows = random.Random(seed), []
    for form in draw.choices([*forms, None], k=12):
        for _ in range(draw.randint(1, 4)):
            rows.append([form and Formula(form.format(len(rows) + 1), 0)])
    blocks = formula_blocks(Sheet("S", rows))
    filled = {
        row: Translator(text, f"A{area.top + 1}").translate_formula(f"A{row + 1}")
        for area, text in blocks
        for row, _ in cells(area)
    }
    assert filled == {n: cell.text for n, (cell,) in enumerate(rows) if cell}
    assert len(blocks) < len(filled)


@pytest.mark.parametrize("seed", range(5))
def test_style_blocks_give_each_cell_its_last_style_once(seed):
    draw, sheet, expected = random.Random(seed), Sheet("S"), {}
    for _ in range(20):
        (top, bottom), (left, right) = (sorted(draw.choices(range(9), k=2)) for _ in "rc")
        name, value = draw.choice([("bold", True), ("bold", False), ("size", 9), ("size", 14)])
        sheet.styles.append((area := Area(top, left, bottom, right), Style(**{name: value})))
        expected |= {(name, cell): value for cell in cells(area)}
    found = [
        ((name, cell), value)
        for name, value, areas in style_blocks(sheet)
        for area in areas
        for cell in cells(area)
    ]
    assert sorted(found) == sorted(expected.items())


def test_no_address_is_longer_than_excel_takes():
    areas = [Area(n, 0, n, 30) for n in range(0, 2000, 2)]
    addresses = [*unions(areas)]
    assert max(map(len, addresses)) <= 255
    assert ",".join(addresses).split(",") == [area.ref for area in areas]
