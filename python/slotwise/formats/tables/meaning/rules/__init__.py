"""Links and limits: those in columns, those in the rules table, and the defaults."""
