"""How pages show things. Any text that may hold a user's words goes through here.

Streamlit reads its labels, captions and alerts as Markdown, links and images too. These helpers
write escaped HTML instead, so a name comes out as it was typed.
"""

import base64
import json
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from html import escape
from typing import Any, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core import Note
from core.i18n import Wording
from core.report.sentences import Headline
from core.report.tables.table import WORDY, Table

T = TypeVar("T")
Pick = Callable[[int], object]

_MOST_ROWS = 300
_ROW_HEIGHT, _ROWS_IN_VIEW, _WIDEST = 33, 11, 400


def answer(sentence: str) -> None:
    """What the page comes to, in one plain sentence."""
    st.html(f'<p class="answer">{escape(sentence)}</p>')


def headlines(figures: Sequence[Headline]) -> None:
    cards = "".join(
        f"<div><span>{escape(figure.label)}</span><b>{escape(figure.value)}</b>"
        f"<span>{escape(figure.detail)}</span></div>"
        for figure in figures
    )
    st.html(f'<div class="headlines">{cards}</div>')


def text(*paragraphs: str) -> None:
    if paragraphs:
        st.html("".join(f'<p class="text">{escape(line)}</p>' for line in paragraphs))


def caption(sentence: str) -> None:
    st.html(f'<p class="text caption">{escape(sentence)}</p>')


def heading(title: str) -> None:
    st.html(f'<h2 class="heading">{escape(title)}</h2>')


def bullets(lines: Iterable[str]) -> None:
    st.html(f'<ul class="bullets">{"".join(f"<li>{escape(line)}</li>" for line in lines)}</ul>')


def card(title: str, detail: str) -> None:
    st.html(f'<div class="card"><b>{escape(title)}</b><span>{escape(detail)}</span></div>')


def entries(rows: Iterable[tuple[str, str, str]]) -> None:
    """A name, a sentence about it, and a figure on the right."""
    items = "".join(
        "<li><b>{}</b><span>{}</span><i>{}</i></li>".format(*map(escape, row)) for row in rows
    )
    if items:
        st.html(f'<ul class="entries">{items}</ul>')


def page_button(label: str, go: Callable[[], None], key: str) -> None:
    """A quiet button that leads to another page."""
    look: dict[str, Any] = {"icon": ":material/arrow_forward:", "icon_position": "right"}
    st.button(label, key=key, on_click=go, type="tertiary", **look)


def links(label: str, addresses: Mapping[str, str]) -> None:
    """A line of links that open in a new tab."""
    with st.container(horizontal=True, vertical_alignment="center", width="content", key="links"):
        st.caption(label, width="content")
        for name, address in addresses.items():
            st.link_button(name, address, type="tertiary")


def alert(level: str, message: str) -> None:
    """`level` is info, warning or error."""
    st.html(_alert(level, message))


def notes(some: Iterable[Note], say: Wording) -> None:
    """Always one element, so that what follows keeps its place when notes come and go."""
    alerts = [
        _alert(note.level, say(note.text) + (f" ({place})" if (place := note.place(say)) else ""))
        for note in some
    ]
    st.html(f'<div class="notes">{"".join(alerts)}</div>')


def _alert(level: str, message: str) -> str:
    role = "note" if level == "info" else "alert"
    return f'<p class="alert {level}" role="{role}">{escape(message)}</p>'


def chart(
    figure: go.Figure | None, say: Wording, about: str = "", pick: Pick | None = None
) -> None:
    """Under the caption `about`. Its toolbar saves it as a picture.

    A click on a mark calls `pick` with the whole number in that mark's `customdata`.
    """
    if about:
        caption(about)
    if figure is None:
        return
    name = figure.layout.meta
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"filename": name, "scale": 2},
        "locale": say.language,
        "locales": {
            say.language: {"dictionary": {"Download plot as a PNG": say("download.picture")}}
        },
    }
    key = f"chart_{name}"

    def clicked() -> None:
        points = st.session_state[key].selection.points
        if pick and points and (number := points[0].get("customdata")) is not None:
            pick(int(number[0] if isinstance(number, list) else number))

    st.plotly_chart(
        figure,
        theme=None,
        key=key,
        config=config,
        alt=say(f"title.{name}"),
        on_select=clicked if pick else "ignore",
        selection_mode="points",
    )


def table(content: Table, about: str = "", key: str = "", pick: Pick | None = None) -> None:
    """With a download of all its rows, and a search box once there are too many to show.

    A click on a row calls `pick` with that row's place in `content`.
    """
    say, key = content.say, key or content.name
    rows: Sequence[int] = range(len(content))
    if about:
        caption(about)
    if len(content) > _MOST_ROWS:
        if words := st.text_input(say("table_search"), key=f"search_{key}", type="search"):
            rows = content.matching(words)
        caption(say("table_cut", shown=min(len(rows), _MOST_ROWS), all=len(rows)))
    shown = content.take(rows[:_MOST_ROWS])

    def clicked() -> None:
        if pick and (cells := st.session_state[f"table_{key}"].selection.cells):
            pick(rows[cells[0][0]])

    frame = pd.DataFrame({column.label: column.values for column in shown.columns})
    writers: dict[Any, Any] = {
        column.label: partial(column.write, say=say)
        for column in shown.columns
        if column.style not in WORDY
    }
    # Streamlit takes the few texts of a column that is mostly empty for outliers, and cuts them.
    widths = {
        column.label: st.column_config.Column(width=min(24 + 7 * longest, _WIDEST))
        for column in shown.columns
        if column.style == "text" and 2 * sum(map(bool, column.values)) < len(shown)
        for longest in [max(len(text or "") for text in (column.label, *column.values))]
    }
    st.dataframe(
        frame.style.format(writers, na_rep="–"),
        column_config=widths,
        width="content",
        hide_index=True,
        placeholder="–",
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(shown), _ROWS_IN_VIEW) + 36,
        alt=content.title,
        key=f"table_{key}",
        on_select=clicked if pick else "ignore",
        selection_mode="single-cell",
    )
    download(
        say("download.csv"),
        content.to_csv,
        f"{content.name}.csv",
        "text/csv",
        key=key,
        type="tertiary",
    )


def download(
    label: str, make: Callable[[], bytes], name: str, media_type: str, key: str, **look: Any
) -> None:
    """`make` runs on the click, and cannot see `st.session_state`.

    Streamlit's own downloads lie at an address that asks for no sign-in, so a hosted copy sends
    the bytes down the visitor's own connection instead.
    """
    look |= {"key": f"download_{key}", "icon": ":material/download:"}
    if not st.session_state.session.hosted:
        st.download_button(label, make, name, media_type, on_click="ignore", **look)
    elif st.button(label, **look):
        parts = json.dumps(
            [base64.b64encode(make()).decode(), name, media_type, secrets.token_hex(4)]
        )
        st.html(
            f"<script>({_SAVE_AS})(...{parts.replace('<', '')})</script>",
            unsafe_allow_javascript=True,
        )


_SAVE_AS = """function (content, name, type) {
  const link = document.createElement("a");
  const bytes = Uint8Array.from(atob(content), letter => letter.charCodeAt(0));
  link.href = URL.createObjectURL(new Blob([bytes], {type}));
  link.download = name;
  link.click();
}"""


def fold(label: str, draw: Callable[[], None], key: str) -> None:
    """The working, folded away. It is only computed while it is open."""
    box = st.expander(label, key=f"fold_{key}", on_change="rerun")
    if box.open:
        with box:
            draw()


def tabs(parts: Mapping[str, Callable[[], object]], key: str) -> None:
    """The working, as a function that draws it for each label. Only the open tab is computed."""
    boxes = st.tabs(list(parts), key=f"tabs_{key}", on_change="rerun")
    for box, draw in zip(boxes, parts.values(), strict=True):
        if box.open:
            with box:
                draw()


def choose(
    label: str,
    options: Mapping[T, str],
    current: T,
    apply: Callable[[T], object],
    key: str,
    widget: Callable[..., Any] | None = None,
    **look: Any,
) -> None:
    """A choice whose value lives in the session, not in the widget. By default it is buttons."""
    if widget is None:
        widget, look = st.segmented_control, look | {"required": True}
    hold(key, current, list(options.values()))

    def changed() -> None:
        apply(st.session_state[key])

    widget(
        label,
        options=list(options),
        format_func=options.__getitem__,
        key=key,
        on_change=changed,
        **look,
    )


def hold(key: str, value: Any, labels: Any = None) -> None:
    """Keeps a widget at the session's value, also when its labels change with the language."""
    seen = st.session_state.setdefault("labels", {})
    if key not in st.session_state or st.session_state[key] != value or seen.get(key) != labels:
        st.session_state[key], seen[key] = value, labels


def release() -> None:
    """Has `hold` set every widget again. The browser forgets their values when the page changes."""
    st.session_state.pop("labels", None)


def view(
    label: str, options: Mapping[str, str], key: str, default: str | None = None, **look: Any
) -> str:
    """Which of several views to show. It survives a change of page and of language."""
    views = st.session_state.setdefault("views", {})
    look.setdefault("label_visibility", "collapsed")
    current = views[key] if views.get(key) in options else default or next(iter(options))
    choose(
        label,
        options,
        current,
        lambda value: views.update({key: value}),
        f"view_{key}",
        **look,
    )
    return current
