"""Saved projects: the workbook that users pass round, and the shelf that saves as they go."""

from .adding import add_log
from .workbook import is_saved, load, save

__all__ = ["add_log", "is_saved", "load", "save"]
