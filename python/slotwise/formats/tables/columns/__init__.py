"""Step 3: from a grid to a header and the rows under it."""
