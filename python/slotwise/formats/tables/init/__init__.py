"""Step 7: working out the settings for tables that the reader does not know as they are."""
