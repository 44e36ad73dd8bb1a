"""What the hard rules leave open to each event: the ground that proofs and blockers stand on.

The rules themselves are the checker's, applied here to places that no timetable has yet.
"""

from slotwise.solver.options.own import ANY_ROOM, Options, Spots
from slotwise.solver.options.sure_sections import certain

__all__ = ["ANY_ROOM", "Options", "Spots", "certain"]
