"""The dashboard's entry point: `streamlit run dashboard.py`."""

from pages.kit import shell

shell.run()
