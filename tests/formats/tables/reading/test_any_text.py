"""Random and damaged text gives a value or an `InputError`, and saving again changes nothing."""

import csv
import io
import random
from contextlib import suppress

import pytest

from slotwise import InputError, read
from slotwise.cli import main
from slotwise.formats.tables.columns.day_words import DayWords
from slotwise.formats.tables.columns.layout import replaced
from slotwise.formats.tables.columns.wording import mentions
from slotwise.formats.tables.people.staff import Staff
from slotwise.formats.tables.sheets.encodings import Guesser
from slotwise.formats.tables.sheets.number_formats import shown_by
from slotwise.formats.tables.sheets.ods import mended_ods, merged_cells
from slotwise.formats.tables.sheets.xlsx import mended_xlsx
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.times import TimeParser, parse_minutes
from slotwise.formats.tables.text.weeks import parse_date, week_choices
from slotwise.formats.xml_tree import parse_xml
from slotwise.model.week import WEEKDAYS

PIECES = [
    *"Mon Di ma terça-feira MWF odd Lee Dr. y or and Staff h min".split(),  # noqa: SIM905
    *"2027-01-11 9:00 24 2pm 1e9 0 -1 007 ² ٣".split(),  # noqa: SIM905
    *" ,;/&+-.:()[]{}\"'#*\\\n\t\0\u0130\u0301\u200b\U0001f600",
    *("<c ", '<c t="e">', "<f>", "</f>", "<v>", "</c>", "<table:table-cell ", "<a>", "&amp;", "<!"),
]


def in_a_workbook(text):
    xml = text.encode()
    styles = b'<cellXfs><xf numFmtId="2"/></cellXfs>'
    mended_xlsx({"xl/worksheets/1.xml": xml + b"<f>", "xl/styles.xml": styles})
    return mended_ods(xml), list(merged_cells(xml + b'-spanned="2"'))


PARSERS = {
    "times": lambda text: TimeParser(WEEKDAYS).spans(text, len),
    "weeks": lambda text: week_choices(text, 14),
    "dates": lambda text: parse_date(text),
    "lengths": lambda text: parse_minutes(text, 60),
    "numbers": lambda text: cells.whole(text, 0, 99),
    "lists": cells.items,
    "marks": lambda text: cells.ticked(text, text[::-1]),
    "people": lambda text: Staff(Names("teacher", ["Lee, Ann"]), (), [text])(text, len),
    "days": lambda text: DayWords([text], {}, "")(text),
    "headers": mentions,
    "replacements": lambda text: replaced(text, {text[:3]: "x", "": "y"}),
    "formats": lambda text: (shown_by(text) or str)(9.3),
    "encodings": lambda text: Guesser()(text.encode("utf-16").replace(b"\0", b"")),
    "workbooks": in_a_workbook,
    "xml": lambda text: parse_xml(f"<a>{text}</a>".encode(), "file"),
}


def jumble(draw, most=8):
    return draw.choice(["", " "]).join(draw.choices(PIECES, k=draw.randint(1, most)))


@pytest.mark.parametrize("name", PARSERS)
def test_any_text_is_parsed_or_refused(name):
    """Long repeats are among them, on which a pattern that backtracks would never end."""
    draw, parsed = random.Random(name), 0
    for text in [
        *PIECES,
        *(jumble(draw) for _ in range(400)),
        *(jumble(draw, 3) * 3000 for _ in range(8)),
    ]:
        with suppress(InputError):
            PARSERS[name](text)
            parsed += 1
    assert parsed > 0


TABLES = {
    "rooms": "Raum;Plätze;Status\nHall;100;aktiv\nLab;20;gesperrt\nNook;9;aktiv\n",
    "courses": 'course,teacher,weeks,avoid,Term\nLogic,"Lee, A / Ray",1-9,Mo,Fall\n'
    "Sets,,odd,,Fall\n",
    "enrolments": "student,course\nAda,Logic\nAda,Sets\nBo,Logic\n",
    "about": "code,size\nLogic,30\nSets,4\n",
    "teachers": "teacher,Montag,Dienstag\nRay,9-12,ja\n",
    "settings": """weeks = 12
people = ["Ray"]
week.rows = [{ day = "Mon-Fri", start = "9:00", end = "17:00" }]
[courses]
join = { file = "about.csv", on = ["course", "code"] }
header = 1
where = { Term = "Fall" }
columns.title = "{course} {Term}"
replace.avoid = { Mo = "Mon" }
defaults.sessions = 2
""",
}


@pytest.mark.parametrize("damaged", TABLES)
def test_a_damaged_folder_is_read_or_refused_and_init_copes(department, tmp_path, damaged, capsys):
    assert len(department(**TABLES).events) == 4
    draw, text, refused = random.Random(damaged), TABLES[damaged], 0
    for round in range(20):
        at = draw.randrange(len(text))
        try:
            department(
                **TABLES | {damaged: text[:at] + jumble(draw, 2) + text[at + draw.randrange(9) :]}
            )
        except InputError:
            refused += 1
        if round % 7 == 0:
            assert main(["init", str(tmp_path), "--print"]) == 0
    assert refused > 0


def saved_again(rows, title, separator, encoding, case, ending, quoting):
    text = io.StringIO()
    header, *body = rows
    above = [[f"{title}, spring term"], []] if title else []
    writer = csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([*above, list(map(case, header)), *body, []])
    return text.getvalue().encode(encoding)


@pytest.mark.parametrize("example", ["enrolments", "cohorts", "patterns"])
def test_the_examples_saved_again_in_every_ordinary_way(example, tmp_path):
    assert main(["example", str(tmp_path), "--csv", "--kind", example]) == 0
    problem, draw = read(tmp_path), random.Random(example)
    tables = {
        p: list(csv.reader(io.StringIO(p.read_text("utf-8-sig")))) for p in tmp_path.glob("*.csv")
    }
    for _ in range(8):
        for path, rows in tables.items():
            ways = (
                ["", "Courses and rooms", "Export"],
                ",;\t|",
                ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman"],
                [str, str.upper, str.title, lambda text: f" {text.replace(' ', '_')} "],
                ["\n", "\r\n", "\r"],
                [csv.QUOTE_MINIMAL, csv.QUOTE_ALL],
            )
            with suppress(UnicodeEncodeError):
                path.write_bytes(saved_again(rows, *map(draw.choice, ways)))
        assert read(tmp_path) == problem
