"""Plotly figures. They draw what they are given, and compute nothing of the plan."""
