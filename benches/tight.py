"""Seconds to complete large, tight generated problems on one worker: python benches/tight.py"""

import slotwise

LIMIT, SEEDS = 30, (1, 2, 3)
KINDS = [("itc2002", 0.8), ("itc2002", 0.9), ("itc2002", 1.0), ("itc2007", 1.0), ("all", 0.9)]


def outcome(events: int, rules: str, tightness: float, seed: int) -> str:
    problem = slotwise.generate(events, rules=rules, tightness=tightness, seed=seed)
    result = slotwise.solve(problem, time_limit=LIMIT, feasible_only=True, seed=seed, workers=1)
    return f"{result.seconds:.1f} s" if result.feasible else f"{result.unplaced} left out"


def main() -> None:
    print("| Events | Rules | Tightness |", " | ".join(f"Seed {seed}" for seed in SEEDS), "|")
    print("|--:|---|--:|" + "--:|" * len(SEEDS))
    for events in (3_000, 6_000):
        for rules, tightness in KINDS:
            cells = " | ".join(outcome(events, rules, tightness, seed) for seed in SEEDS)
            print(f"| {events:,} | `{rules}` | {tightness} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
