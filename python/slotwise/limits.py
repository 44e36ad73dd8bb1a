"""The largest problem accepted. Each limit is far above real use and bounds time or memory."""

from slotwise.errors import InputError

LIMITS = {
    "events": 100_000,
    "rooms": 2_048,
    "slots": 2_048,
    "periods a day": 64,
    "students": 1_000_000,
    "features": 10_000,
    "enrolments": 20_000_000,
    "events times slots": 50_000_000,
    "events times rooms": 50_000_000,
    "ordered pairs": 5_000_000,
    "weeks": 64,
    "possible times": 10_000_000,
    "linked pairs": 5_000_000,
    "events of one student": 3_000,
    "cohorts": 100_000,
    "parts within wholes": 5_000_000,
    "rules from tables": 200_000,
    "sections": 100_000,
    "students times sections": 100_000_000,
    "limits times people": 20_000_000,
    "JSON lists and objects": 10_000_000,
    "XML elements": 4_000_000,
}
MAX_WEIGHT = 1_000
MAX_SEATS = 1_000_000
MAX_LENGTH = 10_000
MAX_COST = 1_000_000
# The end of the longest day that a week can have, in minutes.
MAX_CLOCK = 65 * 24 * 60


def require_within(what: str, count: int) -> None:
    """Refuse `count` of `what`, a key of `LIMITS`, if it is too many."""
    if count > LIMITS[what]:
        raise InputError(f"too many {what}: {count:,}; the limit is {LIMITS[what]:,}")
