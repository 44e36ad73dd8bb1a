"""The rules that every problem has, a file for each."""
