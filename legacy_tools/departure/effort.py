"""Moved to `log`."""

from .log import TERSE, Log

__all__ = ["TERSE", "Log"]
