"""The week, its bells and meeting patterns, and the weeks of the term."""
