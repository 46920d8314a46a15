"""Rawat: from a plant's failure log to a maintenance plan."""
