"""Step 5: which file or sheet is which table."""
