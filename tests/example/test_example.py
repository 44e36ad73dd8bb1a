from slotwise import example
from slotwise.formats import read
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.solver import solve


def test_every_column_is_used():
    for name, rows in example.tables().items():
        used = {column for row in rows for column, cell in row.items() if cell != ""}
        assert used == set(SCHEMAS[name].columns)


def test_both_forms_are_one_feasible_problem_with_nothing_assumed(command, tmp_path):
    assert command("example", tmp_path / "a" / "book").status == 0
    assert command("example", tmp_path / "text", "--csv").status == 0
    problem = read(tmp_path / "a" / "book" / "department.xlsx")
    assert problem == read(tmp_path / "text")
    assert problem.term is not None
    assert [note.rpartition(": ")[2] for note in problem.notes] == ["read as the settings"]
    assert solve(problem, feasible_only=True, steps=200_000, workers=1).feasible


def test_nothing_is_overwritten(command, tmp_path):
    (tmp_path / "settings.toml").write_text("mine")
    status, _, err = command("example", tmp_path)
    assert (status, "settings.toml: is already there" in err) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert command("example", tmp_path / "settings.toml").status == 2
