import pytest

from slotwise import InputError, example, read, solve


@pytest.mark.parametrize("kind", example.KINDS)
def test_both_forms_are_one_feasible_problem_with_nothing_unused(command, tmp_path, kind):
    assert command("example", tmp_path / "a" / "book", "--kind", kind).status == 0
    assert command("example", tmp_path / "text", "--csv", "--kind", kind).status == 0
    problem = read(tmp_path / "a" / "book" / "department.xlsx", strict=True)
    assert problem == read(tmp_path / "text", strict=True)
    assert problem.term is not None
    assert solve(problem, feasible_only=True, steps=200_000, workers=1).feasible


def test_a_failed_write_leaves_nothing(tmp_path, monkeypatch):
    def write(path, content):
        if path.suffix == ".toml":
            raise InputError("no space left on device")
        path.write_bytes(content)

    monkeypatch.setattr(example, "write_atomically", write)
    with pytest.raises(InputError, match="no space"):
        example.write_example(tmp_path, as_csv=True)
    assert not list(tmp_path.iterdir())


def test_nothing_is_overwritten(command, tmp_path):
    (tmp_path / "settings.toml").write_text("mine")
    status, _, err = command("example", tmp_path)
    assert (status, "settings.toml: is already there" in err) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert command("example", tmp_path / "settings.toml").status == 2
