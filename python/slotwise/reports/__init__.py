"""Timetables for people: lists, workbooks, web pages, calendars and notebook displays."""
