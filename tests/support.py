"""Small projects for tests, built without any file."""

import datetime as dt
from pathlib import Path

import pandas as pd

from core import Project, plan
from core.tables import make_table

ROOT = Path(__file__).resolve().parent.parent
START = dt.datetime(2024, 1, 1)
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "[a](b)", "$5 *x*", "two\nlines"]


def table(name, rows):
    frame = pd.DataFrame(rows)
    return make_table(name, frame.assign(source=f"{name}.csv", row=frame.index + 2))


def project_of(log=(), lives=(), fmea=(), components=(), **settings):
    tables = {"log": log, "lives": lives, "fmea": fmea, "components": components}
    given = {name: table(name, rows) for name, rows in tables.items() if len(rows)}
    return Project("Test", **given).with_settings(**settings)


def event(day, component="Seal", **more):
    return {
        "date": START + dt.timedelta(days=day),
        "component": component,
        "kind": "failure",
        **more,
    }


def lives_of(failures, suspensions=(), component="Seal"):
    ends = [(time, "failed") for time in failures] + [(time, "suspended") for time in suspensions]
    return [{"component": component, "time": time, "status": status} for time, status in ends]


def weibull(shape, scale, **more):
    return {"component": "Seal", "distribution": "weibull", "shape": shape, "scale": scale, **more}


def part(row, fmea=None, **settings):
    """The plan of one component that is given by its row in the components table."""
    modes = [{"component": "Seal", **fmea}] if fmea else ()
    return plan(project_of(components=[row], fmea=modes, **settings))["Seal"]


def codes(result):
    return {note.code for note in result.notes}
