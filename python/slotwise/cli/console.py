"""Results to stdout and remarks to stderr. A reader that has gone away never stops the work."""

import io
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TextIO


def show(text: object) -> None:
    """Print a result."""
    _print(text, sys.stdout)


def show_json(result: dict[str, Any]) -> None:
    """Print a result as one JSON object on one line."""
    show(json.dumps(result))


def show_answer(answer: Any, written: Sequence[Path], as_json: bool) -> None:
    """Print something that has `to_dict`, and the files written for it."""
    if as_json:
        show_json(answer.to_dict() | {"outputs": [str(path) for path in written]})
    else:
        show("\n".join([str(answer), *(f"Wrote {path}" for path in written)]))


def remark(text: object) -> None:
    """Print progress, a note or an error."""
    _print(text, sys.stderr)


def prepare_streams() -> None:
    """Stand in for a stream that is closed, and escape the letters that an encoding lacks."""
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def discard(stream: TextIO) -> None:
    """Send a broken stream nowhere, or Python would fail again as it flushes on exit."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)


def _print(text: object, stream: TextIO) -> None:
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        discard(stream)
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise
