"""From the rows of the courses table to events and sections."""
