import ast
import datetime as dt
import tomllib
from string import Formatter

import pytest

from core.i18n import LANGUAGES, Wording, catalogue
from core.i18n.catalogues import without_flags
from core.model.settings import SETTING_FIELDS
from core.model.tables import TABLES
from tests.support import ROOT

ENGLISH = catalogue("en")


def placeholders(sentence):
    """Plurals aside, which not every language has."""
    return {
        (name, style)
        for _, name, style, _ in Formatter().parse(sentence)
        if name and "|" not in style
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_lacks_a_translation(language):
    own = catalogue(language)
    assert own.keys() == ENGLISH.keys()
    assert [key for key in own if placeholders(own[key]) != placeholders(ENGLISH[key])] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_key_stands_in_two_files(language):
    def count(entry):
        return sum(map(count, entry.values())) if isinstance(entry, dict) else 1

    files = (ROOT / "core" / "i18n" / language).rglob("*.toml")
    written = sum(count(tomllib.loads(path.read_text(encoding="utf-8"))) for path in files)
    assert written == len(catalogue(language))


def test_a_long_list_is_cut_but_the_choices_of_a_setting_are_not():
    assert Wording().listing(list("abcdefgh")) == "a, b, c and 5 more"
    choices = SETTING_FIELDS["pareto_by"].expects
    assert Wording()(choices) == "one of: failures, downtime, cost and rpn"


@pytest.mark.parametrize("language", LANGUAGES)
def test_pages_name_a_control_where_the_terminal_gives_a_flag(language):
    notes = [key for key in ENGLISH if key.startswith("note.")]
    assert [key for key in notes if "--" in without_flags(language, key)] == []


def test_a_control_is_named_once():
    say = Wording(flags=False)
    assert say("note.order_used", order="--x").endswith(
        "--x. If that is wrong, choose the order (“Order of dates” on the Data page)."
    )
    assert say("note.one_unit", names="Seal").endswith("enter “Units in service”.")


def test_no_sentence_is_left_in_english():
    same = [
        key
        for key, text in catalogue("id").items()
        if text == ENGLISH[key] and " the " in f" {text} "
    ]
    assert same == []


@pytest.mark.slow
def test_every_key_in_the_source_is_in_the_catalogue():
    prefixes = {"say": "", "Text": "", "of": "error."}
    unknown = []
    for path in (*ROOT.glob("core/**/*.py"), *ROOT.glob("pages/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not (isinstance(node, ast.Call) and node.args):
                continue
            called, first = ast.unparse(node.func), node.args[0]
            name = called.rpartition(".")[2]
            if name in prefixes and (name != "of" or called == "InputError.of"):
                options = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
                keys = [
                    prefixes[name] + each.value
                    for each in options
                    if isinstance(each, ast.Constant)
                ]
                unknown += [(path.name, key) for key in keys if key not in ENGLISH]
    assert unknown == []


def test_every_field_and_every_note_has_its_wording():
    fields = [
        *SETTING_FIELDS.values(),
        *(field for table in TABLES.values() for field in table.fields),
    ]
    wanted = {f"{kind}.{field.name}" for field in fields for kind in ("field", "help")}
    wanted |= {f"choice.{choice}" for field in fields for choice in field.choices}
    wanted |= {key.replace("note.", "cause.") for key in ENGLISH if key.startswith("note.")}
    assert wanted - ENGLISH.keys() == set()


@pytest.mark.parametrize(
    ("method", "value", "english", "indonesian"),
    [
        ("money", 7_101_736, "Rp 7.1 million", "Rp 7,1 juta"),
        ("money", 999_999, "Rp 1 million", "Rp 1 juta"),
        ("money", -45_250.0, "−Rp 45,200", "−Rp 45.200"),
        ("money", 2.5e9, "Rp 2.5 billion", "Rp 2,5 miliar"),
        ("number", 1234.5, "1,230", "1.230"),
        ("number", 12345, "12,345", "12.345"),
        ("number", 0.00012345, "0.000123", "0,000123"),
        ("percent", 0.9997, "99.97%", "99,97%"),
        ("percent", 0.9999999, ">99.999%", ">99,999%"),
        ("chance", 1.0, ">99%", ">99%"),
        ("span", 1.0, "1 day", "1 hari"),
        ("minutes", 270, "4.5 hours", "4,5 jam"),
        ("date", dt.date(2024, 8, 17), "17 Aug 2024", "17 Agu 2024"),
        ("number", None, "–", "–"),
    ],
)
def test_figures_are_written_by_locale(method, value, english, indonesian):
    written = [
        getattr(Wording(language, "IDR"), method)(value).replace("\xa0", " ")
        for language in ("en", "id")
    ]
    assert written == [english, indonesian]
