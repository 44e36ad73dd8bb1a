"""Re-planning: a timetable for a changed problem that stays close to an earlier one."""
