"""The shell, the session and the shared widgets of the pages."""
