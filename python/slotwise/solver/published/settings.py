"""Each published method's parameters. A default is the paper's wherever the paper gives one."""

from dataclasses import dataclass
from typing import Literal, get_args

from slotwise.errors import InputError
from slotwise.solver.parameters import Parameters, bounded

Neighbourhood = Literal["N1", "N2", "N3", "N4", "N5", "N6", "N7", "N8", "N9", "N10", "N11"]
EventRule = Literal["degree", "weighted-degree", "students", "rooms", "features", "room-demand"]
PlaceRule = Literal[
    "smallest-room",
    "least-used-room",
    "latest-slot",
    "rare-room-late",
    "rare-room-early",
    "early-and-parallel",
    "alternate-periods",
    "every-third-period",
    "halving",
    "first-listed",
]


@dataclass(frozen=True, kw_only=True)
class KempeInsertion(Parameters):
    """Mühlenthaler and Wanka's method.

    Attributes:
        starts: Runs of the sequential heuristic, shared among the workers.
        exploration: The paper's k.
        round_length: Whether a round has the larger or the smaller of k searches and one for
            each waiting event.
        forced_slot: Where a forced insertion goes.
    """

    starts: int = 150
    exploration: int = bounded(16, 1)
    round_length: Literal["max", "min"] = "max"
    forced_slot: Literal["fewest-ejected", "random"] = "fewest-ejected"


@dataclass(frozen=True, kw_only=True)
class HybridAnnealing(Parameters):
    """Tuga, Berretta and Mendes's method.

    Attributes:
        trials: Constructions, in search of the fewest artificial slots.
        artificial_slots: A fixed number of them, in place of that search.
        initial_acceptance: How likely a move that costs a mean class is at first.
        beta: What each cooling adds to 1/T.
        moves_per_event: The paper's a, at the first temperature.
        moves_growth: What each cooling adds to it.
        patience: Temperatures without improvement between runs of the Kempe chain heuristic.
        reheat_after: Temperatures without improvement before the schedule starts again.
        stop_after: End the run after so many of those schedules in a row bring no improvement.
        kempe_pairs: The most pairs of slots in one Kempe chain move.
        kempe_iterations: The most moves in one run of that heuristic.
        kempe_patience: The moves without improvement that end it.
    """

    trials: int = bounded(500, 1)
    artificial_slots: int | None = bounded(None, 0, 256)
    initial_acceptance: float = bounded(0.4, 0.001, 0.999)
    beta: float = 0.001
    moves_per_event: float = bounded(10.0, 1)
    moves_growth: float = 0.01
    patience: int = bounded(20, 1)
    reheat_after: int = bounded(500, 1)
    stop_after: int | None = bounded(None, 1)
    kempe_pairs: int = bounded(3, 1, 1024)
    kempe_iterations: int = 100_000
    kempe_patience: int = 1_000


@dataclass(frozen=True, kw_only=True)
class IterativeImprovement(Parameters):
    """Abdullah, Burke and McCollum's method.

    Attributes:
        neighbourhoods: Those that propose a move each round.
        rounds: When to stop, if no other limit comes first.
        draws: How often a neighbourhood may draw in search of a feasible move.
    """

    neighbourhoods: tuple[Neighbourhood, ...] = get_args(Neighbourhood)
    rounds: int = 200_000
    draws: int = bounded(2, 1, 1_000)

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(set(self.neighbourhoods)) < len(self.neighbourhoods):
            raise InputError(f"neighbourhoods lists one twice: {', '.join(self.neighbourhoods)}")


@dataclass(frozen=True, kw_only=True)
class CompetitionHybrid(Parameters):
    """Chiarandini, Birattari, Socha and Rossi-Doria's method.

    Attributes:
        event_rules, place_rules: Every pair of one of each is a construction heuristic.
        semi_random: Replace each of them by the paper's semi-random baseline.
        construction_share: Once one is feasible, constructions end at this share of the budget.
        loops_before_tabu: The tabu search joins in after more local searches than this.
        tabu_delta: The tabu tenure per event that breaks a rule.
        tabu_patience: The moves without improvement that end it, per event, room and slot.
        kappa: The initial temperature, over the mean size of a move's change in cost.
        rho: The attempts at each temperature, per event, room and slot.
        alpha: The cooling rate.
        eta: The temperatures without improvement before a reheating.
    """

    event_rules: tuple[EventRule, ...] = get_args(EventRule)
    place_rules: tuple[PlaceRule, ...] = get_args(PlaceRule)
    semi_random: bool = False
    construction_share: float = bounded(0.25, 0, 1)
    loops_before_tabu: int = 5
    tabu_delta: float = 0.6
    tabu_patience: float = 0.4
    kappa: float = bounded(0.15, 0.001)
    rho: float = bounded(10.0, 0.001)
    alpha: float = bounded(0.95, 0.001, 1)
    eta: float = bounded(5.0, 0.001)
