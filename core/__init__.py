"""Rawat: from a plant's failure log to a maintenance plan.

These names are the public interface, described in docs/python.md. All else may change.
"""

from . import allocator as allocator
from .notes import InputError, Key, Note
from .opening import read
from .plan import Plan, plan
from .project import File, Project
from .results import ComponentPlan

__all__ = ["ComponentPlan", "File", "InputError", "Key", "Note", "Plan", "Project", "plan", "read"]
