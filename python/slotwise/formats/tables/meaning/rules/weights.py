"""The weights of one problem, on a scale where teachers count beside students."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields

from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.settings.weights import DEFAULTS, VERSION_1
from slotwise.formats.tables.text.log import Log
from slotwise.limits import MAX_COST
from slotwise.model import Week, Weights


@dataclass(frozen=True)
class Costs:
    """Each dislike's weight for one head, and the heads of an average class and of a teacher."""

    weights: Mapping[str, int]
    usual_class: int
    teacher: int

    def of(self, rule: str, for_teachers: bool = False) -> int:
        return min(self.weights[rule] * (self.teacher if for_teachers else 1), MAX_COST)

    def of_class(self, rule: str, heads: int = 0) -> int:
        """What a rule costs a class of so many heads, or an average one."""
        return min(self.weights[rule] * (heads or self.usual_class), MAX_COST)


def read_costs(offerings: Sequence[Offering], settings: Settings) -> Costs:
    heads = [offering.heads for offering in offerings if offering.heads]
    usual = round(sum(heads) / len(heads)) if heads else 1
    return Costs({**DEFAULTS, **settings.weights}, usual, settings.weights.get("teacher", usual))


def slot_weights(settings: Settings, week: Week, log: Log) -> Weights:
    """The five rules that count slots. Only version 1 weighs the first four unasked."""
    weights = dict.fromkeys(VERSION_1, 0) | {"preference": DEFAULTS["preference"]}
    if settings.version == 1:
        weights = dict(VERSION_1)
        # On a fine grid this rule would punish every class of ordinary length.
        if week.minutes < 45 and "three_in_a_row" not in settings.weights:
            weights["three_in_a_row"] = 0
            log.note("weights", f"three_in_a_row is 0, since slots last {week.minutes} minutes")
    return Weights(
        **{f.name: settings.weights.get(f.name, weights[f.name]) for f in fields(Weights)}
    )
