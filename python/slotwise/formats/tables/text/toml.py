"""Keys and values as they are typed in the settings."""

import json
from collections.abc import Mapping, Sequence


def toml_text(value: str | Sequence[str]) -> str:
    """Text, or a list of texts, as it is typed in the settings."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_key(name: str) -> str:
    return name if name.isascii() and name.replace("_", "").isalnum() else toml_text(name)


def toml_value(value: object) -> str:
    """Any value of a setting, on one line."""
    if isinstance(value, Mapping):
        pairs = (f"{toml_key(key)} = {toml_value(each)}" for key, each in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return toml_text(value) if isinstance(value, str) else str(value).lower()
