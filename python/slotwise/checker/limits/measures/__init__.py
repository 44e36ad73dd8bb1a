"""The kinds of limit. Every module here is found and loaded on first use."""
