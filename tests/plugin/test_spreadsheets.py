import zipfile

import openpyxl
import pytest

from opora.plugin import OporaError
from opora.plugin._project.spreadsheets import read_spreadsheet

NUMBERS = [[1.25, -1200.5], [3.0, None]]


def numbers_of(path):
    sheet = read_spreadsheet(path)
    return [[sheet.number(c, line, n) for n, c in enumerate(cells)] for line, cells in sheet.rows]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("depth,N\n1.25,-1200.5\n3\n", "ascii"),
        ("Глубина, м;N, кН;\r\n1,250;-1\xa0200,5;\r\n;;\r\n3;;\r\n", "cp1251"),
        ("Скважина 1, 2026\n\nГлубина;N\n1,25;-1200,5\n3;\n", "utf-8"),
        ("Глубина\tN\r\n1,25\t−1200,5\r\n3\t\r\n", "utf-16"),
        ('sep=,\n"depth; m",N\n"1,25","-1200,5"\n3e0,\n', "utf-8-sig"),
    ],
)
def test_a_table_as_spreadsheets_save_it(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))

    assert numbers_of(tmp_path / "t.csv") == NUMBERS


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["depth", "N"], *NUMBERS):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")

    assert numbers_of(tmp_path / "t.xlsx") == NUMBERS


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b'a,N\n1.5,"1,250"\n', "line 2, column N: the mark"),
        (b"a;N\n0,6;-1.450\n", "line 2, column N: the mark"),
        (b"a;N\n\n1;12 kN\n", 'line 3, column N: "12 kN" is not a number'),
        (b"a;N\n1;nan\n", "not a number"),
        (b"a,N\n1,5,2\n", "line 2 has more cells"),
        (b"a,N\n", "at least one row"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as xlsx"),
        (b"PK cut short", "t.csv"),
    ],
)
def test_a_bad_table_is_explained(tmp_path, content, complaint):
    (tmp_path / "t.csv").write_bytes(content)

    with pytest.raises(OporaError, match=complaint):
        numbers_of(tmp_path / "t.csv")


def workbook_with(folder, rows, old=b"", new=b""):
    book = openpyxl.Workbook()
    for row in (["depth", "N"], *rows):
        book.active.append(row)
    book.save(folder / "a.xlsx")
    with zipfile.ZipFile(folder / "a.xlsx") as a, zipfile.ZipFile(folder / "b.xlsx", "w") as b:
        assert old in a.read("xl/worksheets/sheet1.xml")
        for name in a.namelist():
            b.writestr(name, a.read(name).replace(old, new))
    return folder / "b.xlsx"


def test_rows_beyond_the_size_that_a_workbook_states_are_read(tmp_path):
    assert numbers_of(workbook_with(tmp_path, NUMBERS, b'"A1:B3"', b'"A1:B2"')) == NUMBERS


def test_a_formula_saved_without_its_value_is_not_an_empty_cell(tmp_path):
    with pytest.raises(OporaError, match="line 2, column N"):
        numbers_of(workbook_with(tmp_path, [[1, "=A2*2"]]))


def test_a_formula_whose_value_is_no_text_is_an_empty_cell(tmp_path):
    path = workbook_with(tmp_path, [[1, '=""']], b'<c r="B2"', b'<c r="B2" t="str"')

    assert numbers_of(path) == [[1, None]]
