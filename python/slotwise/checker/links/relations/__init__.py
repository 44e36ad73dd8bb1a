"""The kinds of link. Every module here is found and loaded on first use."""
