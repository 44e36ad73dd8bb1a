"""The results file: JSON Lines, only ever added to, so that a kill costs at most one line."""

import json
import os
from dataclasses import fields
from pathlib import Path
from typing import Any

from slotwise.errors import InputError
from slotwise.experiments.runs import Run, Setup
from slotwise.files import GZIP_MAGIC, AnyPath, decode, read_bytes, require_writable

HEADER = {"format": "slotwise runs", "version": 1}

_REQUIRED = {"setup": str, "instance": str, "content": str, "seed": int}
_SCORES = {"feasible": bool, "unplaced": int, "distance": int, "soft": int, "seconds": int | float}
_DETAILS = {"steps": int, "stopped": str, "hardware": str, "counts": dict, "trace": list}
_SETUP = {"setup": str, "name": str, "config": dict, "version": str, "build": str}


class Store:
    """The runs so far, by `Run.key`; kept in a file too if there is a `path`."""

    def __init__(self, path: AnyPath | None = None) -> None:
        self.path = None if path is None else Path(path)
        self.runs: dict[tuple[str, str, str, int], Run] = {}
        if self.path is not None:
            require_writable(self.path)
            if self.path.exists():
                self.runs = {run.key: run for run in read_runs(self.path)}
            _require_plain(self.path)
        self._described = {run.setup.id for run in self.runs.values()}

    def add(self, run: Run) -> None:
        """Record a run. It is on the disk when this returns."""
        if self.path is not None:
            setup = run.setup
            lines = [] if setup.id in self._described else [_setup_line(setup)]
            try:
                _append(self.path, [*lines, _run_line(run)])
            except OSError as error:
                raise InputError(f"{self.path}: cannot write: {error.strerror}") from None
            self._described.add(setup.id)
        self.runs[run.key] = run


def read_runs(*paths: AnyPath) -> list[Run]:
    """The runs in results files. Of several attempts at a run, the first to succeed counts.

    Args:
        paths: Files that `bench` or a race recorded runs in.
    """
    runs: dict[tuple[str, str, str, int], Run] = {}
    for path in paths:
        for run in _read(Path(path)):
            if run.key not in runs or runs[run.key].error:
                runs[run.key] = run
    return list(runs.values())


def _read(path: Path) -> list[Run]:
    lines = decode(read_bytes(path), path).split("\n")
    if len(lines) == 1 and _text(HEADER).startswith(lines[0]):  # empty, or killed at birth
        return []
    _check_header(_parsed(lines[0]), path)
    if _parsed(lines[-1]) is None:  # cut short by a kill
        lines.pop()
    setups: dict[str, Setup] = {}
    runs = []
    for number, line in enumerate(lines, 1):
        record = _parsed(line)
        if not line.strip() or record == HEADER:  # two files may have been joined
            continue
        try:
            if record is None:
                raise ValueError("it is not a JSON object")
            if "config" in record:
                described = _typed(record, _SETUP)
                id_ = described.pop("setup")
                setups[id_] = Setup(**described)
            else:
                runs.append(_run(record, setups))
        except (ValueError, TypeError, OverflowError) as error:
            raise InputError(f"{path}, line {number}: damaged record: {error}") from None
    return runs


def _require_plain(path: Path) -> None:
    """Lines added to a gzipped or UTF-16 file would ruin it."""
    start = b""
    if path.exists():
        with path.open("rb") as file:
            start = file.read(8)
    if path.suffix == ".gz" or start.startswith(GZIP_MAGIC) or b"\0" in start:
        raise InputError(f"{path}: runs can only be added to a plain UTF-8 file")


def _check_header(header: dict[str, Any] | None, path: Path) -> None:
    if header is None or header.get("format") != HEADER["format"]:
        raise InputError(f"{path}: not a results file of slotwise bench or race")
    if header.get("version") != HEADER["version"]:
        raise InputError(
            f"{path}: results of version {header.get('version')} need a newer slotwise"
        )


def _run(record: dict[str, Any], setups: dict[str, Setup]) -> Run:
    kinds = {"error": str} if "error" in record else _SCORES | _DETAILS
    values = _typed(record, _REQUIRED | kinds)
    if values["setup"] not in setups:
        raise ValueError(f"no earlier line describes setup {values['setup']}")
    if "error" not in record:
        values["counts"] = {name: int(count) for name, count in values["counts"].items()}
        values["trace"] = [
            (float(seconds), int(unplaced), None if soft is None else int(soft))
            for seconds, unplaced, soft in values["trace"]
        ]
        if "unenrolled" in record:
            values |= _typed(record, {"unenrolled": int})
    return Run(setups[values.pop("setup")], **values)


def _typed(record: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
    for name, kind in kinds.items():
        if not isinstance(record.get(name), kind):
            raise ValueError(f"{name} is {record[name]!r}" if name in record else f"no {name}")
    return {name: record[name] for name in kinds}


def _parsed(line: str | bytes) -> dict[str, Any] | None:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _text(record: dict[str, Any]) -> str:
    return json.dumps(record, separators=(",", ":"))


def _setup_line(setup: Setup) -> dict[str, Any]:
    return {"setup": setup.id} | {part.name: getattr(setup, part.name) for part in fields(setup)}


def _run_line(run: Run) -> dict[str, Any]:
    names = [*_REQUIRED, "error"] if run.error else [*_REQUIRED, *_SCORES, *_DETAILS]
    names += ["unenrolled"] if run.unenrolled else []
    return {name: getattr(run, name) for name in names} | {"setup": run.setup.id}


def _append(path: Path, records: list[dict[str, Any]]) -> None:
    with path.open("a+b") as file:
        if size := file.tell():
            file.seek(size - 1)
            if file.read(1) != b"\n":
                file.seek(0)
                last = file.read().rpartition(b"\n")[2]
                if _parsed(last) is None:
                    size = file.truncate(size - len(last))
                else:  # an editor dropped only the line's end
                    file.write(b"\n")
        lines = records if size else [HEADER, *records]
        file.write("".join(_text(line) + "\n" for line in lines).encode())
        file.flush()
        os.fsync(file.fileno())
