"""Step 4: the settings file."""
