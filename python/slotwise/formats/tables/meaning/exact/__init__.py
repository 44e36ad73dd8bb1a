"""Tables with a row for each event, in which nothing is inferred. They can hold any problem."""
