"""The `slotwise` command.

Each subcommand is a module with `add_arguments(parser)` and `run(args) -> int`, imported only
when it is used.
"""

import argparse
import atexit
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from slotwise import __version__
from slotwise.cli import console
from slotwise.cli.signals import interrupting_once
from slotwise.errors import InputError

COMMANDS = {
    "solve": "find a timetable",
    "check": "score a timetable and list the rules that it breaks",
    "explain": "say why there is no timetable, or what is tightest",
    "capacity": "find the rooms or periods that are needed, or can be spared",
    "init": "work out the settings for your own tables",
    "example": "write an example department to start from",
    "generate": "make a random problem that is known to have a timetable",
    "convert": "write a problem or a timetable in another format",
    "bench": "compare methods on a set of problems",
    "race": "pick the best of several configurations",
}
BAD_INPUT, BROKEN_PIPE, INTERRUPTED = 2, 141, 130
EXIT_STATUSES = (
    "exit status: 0 feasible; 1 incomplete, invalid or impossible; 2 bad input or usage; "
    "130 interrupted"
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    if argv is None:  # The process is ours, so spare it the slow last search for garbage.
        atexit.register(gc.freeze)
    console.prepare_streams()
    with interrupting_once():
        try:
            return _run(sys.argv[1:] if argv is None else argv)
        except KeyboardInterrupt:
            console.remark("slotwise: interrupted")
            return INTERRUPTED
        except BrokenPipeError:
            console.discard(sys.stdout)
            return BROKEN_PIPE
        except (InputError, OSError) as error:
            console.remark("\n".join(f"slotwise: {line}" for line in str(error).splitlines()))
            return BAD_INPUT
        except MemoryError:
            console.remark("slotwise: there is not enough memory for this problem")
            return BAD_INPUT


def _run(argv: Sequence[str]) -> int:
    name = argv[0] if argv and argv[0] in COMMANDS else _overview().parse_args(argv[:1]).command
    command = import_module(f"slotwise.cli.{name}")
    parser = argparse.ArgumentParser(
        prog=f"slotwise {name}", description=f"{COMMANDS[name].capitalize()}."
    )
    command.add_arguments(parser)
    status: int = command.run(parser.parse_intermixed_args(argv[1:]))
    print(end="", flush=True)  # Meet a broken pipe here, rather than on exit.
    return status


def _overview() -> argparse.ArgumentParser:
    """The parser for `--help`, `--version` and a missing or unknown command."""
    parser = argparse.ArgumentParser(
        prog="slotwise", description="A fast university course timetabler.", epilog=EXIT_STATUSES
    )
    parser.add_argument("--version", action="version", version=f"slotwise {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
