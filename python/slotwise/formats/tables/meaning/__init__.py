"""Step 6: from the rows of the tables to a problem."""
