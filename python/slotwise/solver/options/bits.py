"""Sets of small numbers as the bits of one integer, on which Python is quick."""

import numpy as np

from slotwise.checker.columns import Flags, Integers


def bits_of(flags: Flags) -> int:
    """The positions of the true flags."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def flags_of(bits: int, count: int) -> Flags:
    """A flag for each of `count` positions."""
    packed = np.frombuffer(bits.to_bytes(-(-count // 8), "little"), np.uint8)
    return np.unpackbits(packed, count=count, bitorder="little").view(bool)


def members(bits: int) -> Integers:
    """The positions, rising."""
    return np.flatnonzero(flags_of(bits, bits.bit_length()))
