"""People's names as cells hold them: several to a cell, and each spelled in several ways."""
