"""A long file is read by columns, and must give what a short one gives."""

import pytest

from jrp_excel.errors import InputError
from jrp_excel.hosts.readers import records
from tests.tables.making import as_text, text_file
from tests.tables.records.making import HEADER, LINES, NAMES, is_the_shops, read, refusal


@pytest.fixture(autouse=True, params=["short", "long"])
def length(request, monkeypatch):
    if request.param == "long":
        monkeypatch.setattr(records, "_SHORT", 0)
    return request.param


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    ("title", "delimiter", "end"),
    [("", ",", "\n"), ("Sales\r\n\r\n", ";", "\r\n"), ("sep=|\n", "|", "\n"), ("", "\t", "\r")],
)
def test_any_dialect_is_read(tmp_path, encoding, title, delimiter, end):
    mark = "." if delimiter == "," else ","
    rows = [HEADER, *([d, f'"{n}, épicé"', f"{q}{mark}0"] for d, n, q in LINES)]
    path = text_file(tmp_path, title + as_text(rows, delimiter, end), encoding)
    assert is_the_shops(read(path, products={"product": [f"{n}, épicé" for n in NAMES]}))


@pytest.mark.parametrize(
    ("line", "place"),
    [("2027-02-01,Kale,x", "C6"), ("2027-02-01,Kale,1,5", "D6"), ('2027-02-01,"Kale,1', "quote")],
)
def test_a_bad_line_is_refused_with_its_place(tmp_path, line, place):
    rows = [["Title"], [], HEADER, *LINES[:2], [line], *LINES[2:]]
    assert place in refusal(text_file(tmp_path, as_text(rows)))


def test_too_many_lines_are_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "_SHORT", 0)
    monkeypatch.setattr(records, "MAX_LINES", 50)
    monkeypatch.delattr(records, "_columns")
    with pytest.raises(InputError, match="limit of 50 lines"):
        records.read_records(text_file(tmp_path, as_text([HEADER, *LINES])))
