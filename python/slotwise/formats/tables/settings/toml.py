"""Loading a settings file."""

import re
import tomllib
from pathlib import Path
from typing import Any

from slotwise.errors import InputError
from slotwise.files import decode, read_bytes


def load_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), path)
    text = re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: not valid TOML: it is nested too deeply") from None
    except ValueError as error:
        advice = "text needs straight quotes, dates are like 2027-01-11, and paths use /"
        if "overwrite" in str(error) or "twice" in str(error):
            advice = "a key or a [section] may come only once, so join the two or delete one"
        raise InputError(f"{path}: not valid TOML: {error}; {advice}") from None
