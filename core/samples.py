"""The projects that come with Rawat."""

from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "data"
SAMPLES = ("demo_plant", "paper_mill", "paper_mill_printed", "glass_forming", "yarn_winding")
