import re

import pytest

from slotwise import Config, InputError


def test_toml_round_trip(tmp_path):
    config = Config(steps=5, feasible_only=True, annealing={"hot": 0.2})
    path = tmp_path / "config.toml"
    path.write_text(config.to_toml(), encoding="utf-16")
    assert Config.from_toml(path) == config
    assert config.annealing.hot == 0.2


def test_the_time_limit_is_ten_seconds_unless_steps_replace_it():
    limits = [Config(), Config(steps=1), Config(steps=1, time_limit=3)]
    assert [config.seconds for config in limits] == [10, None, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time_limt = 3", "did you mean 'time_limit'?"),
        ("time_limit = -1", "time_limit must be a number of at least 0"),
        ("time_limit = nan", "time_limit must be"),
        ("workers = 0", "workers must be a whole number from 1"),
        ("seed = true", "seed must be a whole number"),
        ("feasible_only = 1", "true or false"),
        ("method = 'magic'", "method must be one of default"),
        ("annealing = 3", "a table of settings"),
        ("[annealing]\nhot = 'x'", "annealing: hot must be a number from"),
        ("steps = ", "config.toml: "),
    ],
)
def test_bad_settings_are_named(tmp_path, text, message):
    path = tmp_path / "config.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=re.escape(message)):
        Config.from_toml(path)
