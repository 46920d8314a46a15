"""The stages of `plan`: from a project's tables, through arrays, to results."""
