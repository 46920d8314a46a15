"""The plan as it is issued: dated jobs, work packages, the task list and the RCM worksheet."""

import datetime as dt
from functools import partial

import streamlit as st

from core import Key
from core.report import sentences, writers
from core.report.briefing import Briefing
from core.report.figures import schedule as charts
from core.report.tables import schedule_tables as tables
from core.report.writers import as_sheet
from pages.kit import choices, link, picker, shell, show
from pages.kit.controls import number_field, save

session = shell.ensure()
say, plan = session.say, session.plan
jobs = plan.view.schedule

CAUTIONS = ("no_stop", "ages_unknown", "today_moved", "use_unknown")


def calendar_settings() -> None:
    settings, key = (
        session.project.settings,
        f"{session.epoch}_{hash(repr(session.project.settings))}",
    )
    with st.form("calendar", border=False):
        first, second = st.columns(2), st.columns(3)
        today = first[0].date_input(
            say("field.today"),
            plan.today,
            help=say("help.today"),
            key=f"today_{key}",
            format="DD/MM/YYYY",
            min_value=dt.date(1900, 1, 1),
            max_value=dt.date(2200, 1, 1),
        )
        stops = first[1].text_input(
            say("field.stops"),
            ", ".join(map(str, settings.stops)),
            placeholder=f"{plan.today}, …",
            help=say("help.stops"),
            key=f"stops_{key}",
        )
        values = {"stops": stops} | ({"today": today} if today != plan.today else {})
        for column, name in zip(
            second, ("stop_every_weeks", "stop_saving", "horizon_days"), strict=True
        ):
            with column:
                values[name] = number_field(name, say, getattr(settings, name), f"{name}_{key}")
        if st.form_submit_button(say("save"), type="primary", key="save_calendar"):
            save(session, lambda: session.edit(session.project.with_settings(**values)), values)


def hours() -> None:
    figure = charts.monthly_hours(plan, say)
    untimed = int((jobs.work_min.isna() & (jobs.task != "order")).sum())
    show.heading(say("title.monthly_hours"))
    show.chart(figure, say)
    show.caption(say("schedule.hours_untimed" if untimed else "schedule.hours_help", count=untimed))


def open_component(row: int) -> None:
    link.open_component(session, row)


def packages() -> None:
    found = plan.view.work.packages
    main, side = st.columns([3, 1], gap="large")
    with main:
        show.text(*sentences.packages_reading(found, say))
        shutdowns = [say("packages.shutdowns")] if len(plan.view.shutdown_days) else []
        show.caption(" ".join([say("packages.help"), *shutdowns]))
    with side:
        for name in ("setup_cost", "setup_min"):
            choices.number(session, name)
    if found.count:
        show.table(tables.packages_table(plan, say))


def task_list() -> None:
    rows = plan.view.work.packages.tasks.row
    table = tables.task_list_table(plan, say)
    show.table(table, say("schedule.task_list_help"), pick=lambda at: open_component(rows[at]))


def next_jobs() -> None:
    def open_job(place: int) -> None:
        open_component(plan.view.row_of[Key(jobs.group[place], jobs.component[place])])

    show.table(tables.schedule_table(plan, say), say("schedule.table_help"), pick=open_job)
    hours()


def worksheet() -> None:
    def open_mode(place: int) -> None:
        open_component(plan.view.row_of[plan.view.work.mode_decisions[place].component.key])

    show.table(tables.rcm_table(plan, say), say("schedule.rcm_help"), pick=open_mode)


def timeline() -> None:
    place, hint = st.container(), say("schedule.search")
    about, search = st.columns([3, 1], vertical_alignment="center")
    words = search.text_input(hint, placeholder=hint, type="search", label_visibility="collapsed")
    names = jobs.component + " " + jobs.group + " " + jobs.asset
    sought = jobs[names.str.contains(words, case=False, regex=False)]
    if count := len(sought.drop_duplicates(["group", "component"])):
        with place:
            show.chart(charts.timeline(plan, sought, say), say, pick=open_component)
    with about:
        cut = [say("schedule.timeline_cut", shown=charts.MOST_ROWS, all=count)]
        show.caption(" ".join([say("schedule.timeline_help"), *cut * (count > charts.MOST_ROWS)]))


def downloads() -> None:
    calendar, workbook = writers.WRITERS["calendar"], writers.WRITERS["workbook"]
    for name, file in (("task_list", "rawat.tasks.xlsx"), ("rcm", "rawat.rcm.xlsx")):
        make = partial(as_sheet.to_xlsx, name, plan, say)
        show.download(say(f"sheet.{name}"), make, file, workbook.media_type, f"{name}_sheet")
    show.download(
        say("report.calendar"),
        lambda: writers.render(plan, "calendar", say),
        f"rawat{calendar.ending}",
        calendar.media_type,
        "calendar",
        disabled=jobs.empty,
    )


with picker.head(session, "schedule"):
    downloads()
show.answer(Briefing(plan, say).due())
working = {"packages": packages, "tasks": task_list, "jobs": next_jobs}
if jobs.empty:
    show.text(say("schedule.needs"))
    working = {"tasks": task_list} if len(plan.view.work.packages.tasks) else {}
else:
    show.headlines(sentences.workload_headlines(plan, say))
    timeline()
show.notes([note for note in plan.notes if note.code in CAUTIONS], say)
working |= {"rcm": worksheet, "settings": calendar_settings}
show.tabs({say(f"schedule.tab.{name}"): draw for name, draw in working.items()}, "schedule")
