"""Step 2: from files to grids of text."""
