"""Calendars, epochs, time scales and leap seconds."""
