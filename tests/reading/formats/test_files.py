"""Encodings, containers, damage and limits."""

import datetime as dt
import io
import os
import random
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

import core
from core import File, InputError
from core.reading import read
from core.reading.formats import limits
from core.reading.formats.grids import open_file
from core.reading.formats.workbooks import read_workbook
from tests.reading.making import INPUTS, Read, csv, refusal, xlsx
from tests.reading.writers import as_ods, as_xls
from tests.support import ROOT

ROWS = [["date", "component"], [dt.date(2024, 1, 5), "Seal"], [dt.date(2024, 2, 5), "Seal"]]


def repacked(file, entry, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file.content)) as old, zipfile.ZipFile(packed, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == entry else old.read(name))
    return File(file.name, packed.getvalue())


@pytest.mark.slow
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_encodings(encoding):
    file = csv("Data;Peça\n2024-01-05;Válvula de pressão", encoding=encoding)
    assert Read(file).per_component() == {"Válvula de pressão": 1}


def test_an_encoding_can_be_chosen():
    file = csv("date,component\n2024-01-05,Łożysko", encoding="cp1250")
    assert Read(file, encoding="cp1250").per_component() == {"Łożysko": 1}
    assert refusal(file, encoding="nonsense").code == "bad_encoding"


def test_the_content_and_not_the_extension_says_what_a_file_is():
    assert len(Read(File("log.csv", xlsx(ROWS).content)).log) == 2
    assert len(Read(csv("date\tcomponent\n2024-01-05\tSeal", "export.xls")).log) == 1


def test_excel_2003_xml():
    text = """<?xml version="1.0"?><Workbook><Worksheet ss:Name="Seal"><Table>
        <Row><Cell ss:Index="2"><Data>Date</Data></Cell></Row>
        <Row><Cell/><Cell><Data ss:Type="DateTime">2024-01-05T08:00:00.000</Data></Cell></Row>
        </Table></Worksheet></Workbook>"""
    found = Read(csv(text, "export.xls"))
    assert (found.dates, found.per_component()) == (["2024-01-05 08:00"], {"Seal": 1})


def test_a_folder_gives_its_tables_and_its_name(tmp_path):
    folder = tmp_path / "Mill 2"
    folder.mkdir()
    for name in ("log.CSV", "~$log.csv", "photo.png"):
        (folder / name).write_text("date,component\n2024-01-05,Seal")
    project = core.read(folder)
    assert (project.name, project.log.source.tolist()) == ("Mill 2", ["log.CSV"])
    assert str(tmp_path) not in str(refusal(tmp_path / "absent.csv"))
    assert refusal(tmp_path).code == "empty_folder"


def test_files_of_one_name_stay_apart():
    project = read([csv("date\n2024-01-05"), csv("date\n2024-02-05")])
    assert project.log.source.tolist() == ["plant.csv", "plant.csv (2)"]


def test_cells_come_as_plain_values_from_a1():
    (sheet,) = read_workbook(xlsx([[], [None, "a", 2.5]]))
    assert (sheet.name, sheet.cells) == ("Sheet1", [["", "", ""], ["", "a", 2.5]])


@pytest.mark.slow
def test_a_long_sheet_is_the_same_in_all_its_batches():
    values = ["Seal", 2.5, dt.date(2024, 1, 5), None, " Seal ", "2.5", "#DIV/0!"]
    shown = ["Seal", "2.5", "2024-01-05", "", "Seal", "2.5", "#DIV/0!"]
    rows = [[values[row % 7], *[None] * 38, row] for row in range(2800)]
    (grid,) = open_file(xlsx(rows), None, lambda _: None)
    assert grid.columns[0].strings().tolist() == shown * 400
    assert len(set(grid.columns[0].codes)) == 6
    assert grid.columns[39].numbers[grid.columns[39].codes].tolist() == list(range(2800))


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_file"),
        (b" \r\n,,\r\n", "empty_file"),
        (b"\x89PNG\r\n\x1a\n" + bytes(50), "picture"),
        (b"%PDF-1.7", "pdf"),
        (bytes(range(256)) * 4, "not_a_table"),
        (xlsx(ROWS).content[:900], "damaged"),
        (as_xls({"a": ROWS}, [])[:700], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_named(content, code):
    error = refusal(File("log.xlsx", content))
    assert error.code == code and "log.xlsx" in str(error)


def test_an_encrypted_ods():
    file = File("log.ods", as_ods({"a": ROWS}, []))
    locked = repacked(
        file, "META-INF/manifest.xml", lambda xml: xml + b"<manifest:encryption-data/>"
    )
    assert refusal(locked).code == "password"


@pytest.mark.slow
@pytest.mark.parametrize("place", ["CQ1048576", "XFD3", "A1048576", "XFD1048576"])
def test_a_stray_cell_does_not_stop_a_good_file(place):
    def stray(book):
        book.active[place] = "x"
        book.active.merge_cells("B2:B3")

    assert Read(xlsx(ROWS, change=stray)).per_component() == {"Seal": 2}


def test_a_stray_cell_in_an_ods():
    far = (
        b'<table:table-row table:number-rows-repeated="1048000">'
        b"<table:table-cell/></table:table-row>"
        b'<table:table-row><table:table-cell table:number-columns-repeated="16000"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    file = File("log.ods", as_ods({"a": ROWS}, []))
    end = b"</table:table>"
    assert (
        len(Read(repacked(file, "content.xml", lambda xml: xml.replace(end, far + end))).log) == 2
    )


@pytest.mark.parametrize(
    ("limit", "file", "code"),
    [
        ("file_bytes", INPUTS / "clean.csv", "too_many_bytes"),
        ("all_rows", INPUTS / "clean.csv", "too_many_rows"),
        ("all_cells", INPUTS / "clean.csv", "too_many_cells"),
        ("text_cells", INPUTS / "clean.csv", "too_many_cells"),
        ("workbook_cells", INPUTS / "avisos.xlsx", "too_many_cells"),
        ("unpacked_bytes", INPUTS / "avisos.xlsx", "too_many_unpacked_bytes"),
    ],
)
def test_past_a_limit_the_whole_reading_is_refused(limit, file, code):
    with limits.applied(limits.Limits(**{limit: 15})):
        assert refusal([csv("t\n1", "small.csv"), file]).code == code


def test_the_rows_of_all_files_count_together_and_empty_ones_do_not():
    files = [csv("date,x\n" + "2024-01-05,1\n" * 5 + ",\n" * 50, f"{n}.csv") for n in range(3)]
    with limits.applied(limits.Limits(all_rows=15)):
        assert len(read(files[:2]).log) == 10
        assert refusal(files).code == "too_many_rows"


def test_a_text_file_of_too_many_lines(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 15)
    assert refusal(INPUTS / "clean.csv").code == "too_many_rows"


def one_long_text_in_many_cells(rows):
    """A few kilobytes that the native reader makes 30,000 bytes a row of."""
    written = io.BytesIO()
    with xlsxwriter.Workbook(written) as book:
        book.add_worksheet().write_column(0, 0, ["x" * 30_000] * rows)
    return File("swollen.xlsx", written.getvalue())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="The memory cap is Linux's.")
def test_a_reader_that_runs_out_of_memory_ends_only_that_reading(capfd):
    with limits.applied(limits.Limits(reader_bytes=100 * limits.MEGABYTE)):
        assert refusal(one_long_text_in_many_cells(10_000)).code == "no_memory_left"
        assert len(Read(xlsx(ROWS)).log) == 2
    assert capfd.readouterr() == ("", "")


def test_what_the_cells_unpack_to_has_a_limit():
    with limits.applied(limits.Limits(unpacked_bytes=limits.MEGABYTE)):
        assert refusal(one_long_text_in_many_cells(100)).code == "too_many_unpacked_bytes"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="The memory cap is Linux's.")
def test_under_a_memory_cap(tmp_path):
    def stray(book):
        book.active["CQ1048576"] = "x"

    (tmp_path / "stray.xlsx").write_bytes(xlsx(ROWS, change=stray).content)
    (tmp_path / "swollen.xlsx").write_bytes(xlsx(ROWS).content)
    with (
        zipfile.ZipFile(tmp_path / "swollen.xlsx", "a", 8, compresslevel=1) as archive,
        archive.open("xl/sharedStrings2.xml", "w") as part,
    ):
        for _ in range(limits.Limits().unpacked_bytes // 10**7 + 1):
            part.write(bytes(10**7))

    def run(name):
        command = ["sh", "-c", 'ulimit -v 2000000; exec "$@"', "sh", sys.executable, "-m", "core"]
        return subprocess.run(
            [*command, "plan", tmp_path / name], cwd=ROOT, capture_output=True, text=True
        )

    good, refused = run("stray.xlsx"), run("swollen.xlsx")
    assert (good.returncode, "Seal" in good.stdout) == (0, True), good.stderr
    assert (refused.returncode, "too large" in refused.stderr) == (2, True), refused.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["clean.csv", "split_at_midnight.csv", "lives_wide.csv", "avisos.xlsx"]
)
def test_mangled_bytes_give_a_project_or_a_named_cause(name):
    chance, content = random.Random(name), (INPUTS / name).read_bytes()
    for _ in range(25):
        mangled = bytearray(content)
        for _ in range(chance.choice([1, 5, 40])):
            at = chance.randrange(len(mangled))
            mangled[at : at + chance.randrange(3)] = chance.choice(
                [b",", b'"', b"\n", b"\xff", b"9", b""]
            )
        try:
            assert Read(File(name, bytes(mangled))).rows.read
        except InputError as error:
            assert error.code != "unexpected", error.__cause__


@pytest.mark.slow
def test_arrow_reserves_no_address_space_of_its_own():
    script = "import core, pyarrow; print(pyarrow.default_memory_pool().backend_name)"
    environment = {key: value for key, value in os.environ.items() if "ARROW" not in key}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
    assert printed.strip() == b"system"
