"""Rooms, what they offer, and the travel between them."""
