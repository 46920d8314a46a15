"""What surrounds every page: sign-in, navigation, the sidebar and the session."""

import logging
import re
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError
from core.i18n import LANGUAGES, Text, Wording
from core.launcher import DASHBOARD, site_settings
from core.model.project import WhatIf
from core.report.writers import WRITERS
from core.saving import save
from core.saving.samples import SAMPLES
from core.saving.state import what_if_rows

from . import hosting, link, show
from .data.state import Desk
from .session import Session

# A page's name is that of its file, and its path in the address.
PAGES = {
    "overview": "dashboard",
    "data": "table",
    "machines": "precision_manufacturing",
    "criticality": "bar_chart",
    "life": "show_chart",
    "replacement": "autorenew",
    "inspection": "search",
    "spares": "inventory_2",
    "schedule": "calendar_month",
    "report": "download",
}

_KIT = Path(__file__).parent
_STYLE = f"<style>{(_KIT / 'style.css').read_text(encoding='utf-8')}</style>"
_running: ContextVar[Session | None] = ContextVar("session", default=None)
_log = logging.getLogger(__name__)


def ensure() -> Session:
    """The first line of every page.

    Until `st.navigation` has run once in the process, Streamlit runs a deep-linked page on its
    own, without `dashboard.py`, and so without the sign-in. The page then runs the shell itself.
    """
    session = _running.get()
    if session is None:
        run()
        st.stop()
    return session


def run() -> None:
    st.set_page_config(
        "Rawat", page_icon=str(_KIT / "icon.svg"), layout="wide", initial_sidebar_state="auto"
    )
    st.html(_STYLE)
    asked = st.query_params.get("lang")
    say = Wording(asked if asked in LANGUAGES else "en")
    if not _admitted(say):
        return
    try:
        session = _session()
        say = session.say
        _run_page(session)
    except InputError as error:
        starting = "session" not in st.session_state and hosting.is_hosted()
        _log.warning("%s", error)
        show.alert("error", say("shell.not_served") if starting else say(error.text))
    except MemoryError:
        _log.error("A page ran out of memory")
        show.alert("error", say("shell.no_memory"))
    except Exception:
        _log.exception("A page failed")
        show.alert("crash", say("shell.crash"))


def _session() -> Session:
    if "session" not in st.session_state:
        session = Session()
        if session.hosted:
            hosting.keep_uploads_in_memory()
        link.follow(session)
        st.session_state.session = session
    return st.session_state.session


def _navigation(say: Wording, visible: bool = True) -> st.Page:
    pages = [
        st.Page(
            DASHBOARD.parent / "pages" / f"{name}.py",
            title=say(f"page.{name}"),
            icon=f":material/{icon}:",
        )
        for name, icon in PAGES.items()
    ]
    # Streamlit gives its default page no path of its own, so a hidden one leads on to /overview.
    front = st.Page(
        lambda: st.switch_page(pages[0]), title="Rawat", default=True, visibility="hidden"
    )
    return st.navigation(
        [*pages, front], position="sidebar" if visible else "hidden", expanded=True
    )


def _run_page(session: Session) -> None:
    page = _navigation(session.say)
    if name := st.session_state.pop("next_page", None):
        st.switch_page(DASHBOARD.parent / "pages" / f"{name}.py")
    if st.session_state.get("page") != page.url_path:
        st.session_state.page = page.url_path
        show.release()
    # One place for whatever comes and goes, so that the page's own elements keep theirs.
    top = st.container()
    session.defers = page.url_path in ("overview", "replacement")
    if session.save_failure:
        session.save()
    with top:
        _finish_upload(session, page.url_path)
        session.plan  # noqa: B018
    card = _sidebar(session)
    token = _running.set(session)
    try:
        page.run()
    finally:
        _running.reset(token)
    link.publish(session)
    _project_card(card, session)  # the page may have saved, or failed to
    with top:
        if session.save_failure:
            _offer_download(session, session.save_failure)
        for notice in dict.fromkeys(map(session.say, session.notices)):
            show.alert("warning", notice)
    session.notices.clear()


def _finish_upload(session: Session, page: str) -> None:
    """On whatever page the user has gone to meanwhile."""
    desk = Desk.of(session)
    if desk.read_received() and page != "data" and (desk.error or desk.upload):
        session.notices.append(
            Text("data.unchanged", why=desk.error.text)
            if desk.error
            else Text("shell.upload_waits")
        )


def _project_card(place: DeltaGenerator, session: Session) -> None:
    if session.origin in SAMPLES:
        state = f"sample.about.{session.origin}"
    elif session.hosted:
        state = "shell.hosted"
    elif session.save_failure:
        state = "shell.not_saved"
    else:
        state = "shell.saved" if session.stored else "shell.served"
    with place:
        show.card(session.title, session.say(state))


def _offer_download(session: Session, why: Text) -> None:
    project, writer = replace(session.project, name=session.title), WRITERS["project"]
    name = re.sub(r"[^\w-]+", "-", project.name).strip("-") or "rawat"
    show.alert("error", session.say(why))
    show.download(
        session.say("saving.download"),
        lambda: save(project),
        name + writer.ending,
        writer.media_type,
        "unsaved",
        type="primary",
    )


def _sidebar(session: Session) -> DeltaGenerator:
    """Returns the place of the project's card."""
    say, what_if = session.say, session.project.what_if
    st.logo(str(_KIT / "logo.svg"), icon_image=str(_KIT / "icon.svg"))
    with st.sidebar:
        card = st.empty()
        _project_card(card, session)
        show.choose(
            say("field.method"),
            {name: say(f"choice.{name}") for name in ("recommended", "published")},
            session.plan.settings.method,
            lambda method: session.try_values(
                None, method=None if method == session.project.settings.method else method
            ),
            key="method",
            help=say("help.method"),
        )
        languages = {code: name.removeprefix("Bahasa ") for code, name in LANGUAGES.items()}
        show.choose(
            say("field.language"),
            languages,
            session.language,
            lambda code: setattr(session, "language", code),
            key="language",
        )
        if what_if:
            label = say("shell.reset_all", count=len(what_if_rows(what_if)))
            st.button(
                label,
                on_click=session.set_what_if,
                args=[WhatIf()],
                icon=":material/undo:",
                key="reset_all",
            )
        if st.user.get("is_logged_in"):
            st.button(say("shell.sign_out"), on_click=st.logout, type="tertiary")
    return card


def _admitted(say: Wording) -> bool:
    """Asked before every run, so a slip in the secrets also shuts out the tabs that are open."""
    try:
        sign_in = site_settings().sign_in
    except InputError as error:
        _log.error("%s", Wording()("hosting.shut", why=error.text))
        _front_door(say)
        show.alert("error", say("shell.shut"))
        return False
    claims = st.user.to_dict()
    signed_in = claims.get("is_logged_in")
    if sign_in is None or (signed_in and sign_in.admits(claims)):
        return True
    _front_door(say)
    if not signed_in:
        show.answer(say("shell.sign_in_first"))
        st.button(say("shell.sign_in"), on_click=st.login, args=[sign_in.provider], type="primary")
        return False
    if email := claims.get("email"):
        show.alert("error", say("shell.denied", email=str(email)))
    else:
        _log.warning("%s", Wording()("hosting.no_email_logged"))
        show.alert("error", say("shell.no_email"))
    st.button(say("shell.sign_out"), on_click=st.logout)
    return False


def _front_door(say: Wording) -> None:
    _navigation(say, visible=False)
    st.title("Rawat")
