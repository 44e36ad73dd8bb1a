"""The Python side of the general engine: the problem by index, and the phases of its search."""
