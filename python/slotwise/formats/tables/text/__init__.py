"""Step 1: what a piece of text means, and how its faults are told."""
