"""Teachers, cohorts and students: who they are, what they take, and when they can come."""
