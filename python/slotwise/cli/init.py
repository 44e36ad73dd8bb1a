"""`slotwise init`: work out the settings for a department's own files."""

import argparse
import shlex
import sys
from pathlib import Path

from slotwise.cli import console
from slotwise.errors import InputError
from slotwise.files import require_writable, write_atomically
from slotwise.formats.tables.finding.project import SETTINGS_NAMES
from slotwise.formats.tables.init.draft import Question
from slotwise.formats.tables.init.proposal import Proposal
from slotwise.model import Problem
from slotwise.wording import counted

MAX_ERRORS_SHOWN = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        metavar="FOLDER",
        help="a folder of CSV files or workbooks, or one workbook",
    )
    parser.add_argument(
        "--print", action="store_true", help="print the settings, and write nothing"
    )
    parser.add_argument("--no-questions", action="store_true", help="never wait for an answer")


def run(args: argparse.Namespace) -> int:
    path: Path = args.folder
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    folder = path if path.is_dir() else path.parent
    file = folder / SETTINGS_NAMES[0]
    if not args.print:
        _require_free(folder)
        require_writable(file)
    proposal = Proposal(path, file)
    if args.print:
        console.show(str(proposal.draft).rstrip("\n"))
        return 0
    console.show(proposal)
    if not args.no_questions and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        _ask_all(proposal)
    _require_free(folder)  # Questions take time.
    write_atomically(file, str(proposal.draft))
    console.show(f"\nWrote {file}")
    for question in proposal.draft.questions:
        console.show(f"  {'to answer' if question.needed else 'to check'}: {question.text}")
    try:
        console.show(f"It gives {_counts(proposal.problem())}.")
    except InputError as error:
        lines = str(error).splitlines()
        more = [f"and {len(lines) - MAX_ERRORS_SHOWN} more"] * (len(lines) > MAX_ERRORS_SHOWN)
        shown = (f"  {line}" for line in [*lines[:MAX_ERRORS_SHOWN], *more])
        console.show("\n".join(["It cannot be read yet:", *shown]))
    console.show(f"Check the settings, then run: slotwise solve {shlex.quote(str(path))}")
    return 0


def _require_free(folder: Path) -> None:
    for file in (folder / name for name in SETTINGS_NAMES):
        if file.exists() or file.is_symlink():
            raise InputError(
                f"{file}: is there already, and is left as it is; add --print to see what would "
                "be written, or rename it"
            )


def _ask_all(proposal: Proposal) -> None:
    """An answer may settle other questions, or raise new ones."""
    asked = set()
    while question := next((q for q in proposal.draft.questions if q.text not in asked), None):
        asked.add(question.text)
        try:
            if answer := _ask(question):
                proposal.answer(question, answer)
        except EOFError:
            return


def _ask(question: Question) -> str | None:
    answers = {str(number): answer for number, answer in enumerate(question.answers, 1)}
    console.show("\n".join(["", question.text, *(f"  {n}. {a}" for n, a in answers.items())]))
    while (typed := input("Type a number, or Enter to leave it open: ").strip()) not in answers:
        if not typed:
            return None
    return answers[typed]


def _counts(problem: Problem) -> str:
    counts = {
        "session": len(problem.events),
        "room": len(problem.rooms),
        "teacher": len(problem.teachers),
        "cohort": len(problem.cohorts),
        "student": len(problem.students),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items())
