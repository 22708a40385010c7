"""FIX sessions as views: who is connected, what they said, and what was refused."""

from gateway.codec import SOH
from gateway.dictionary.accepted import dictionary
from gateway.session import Session
from gateway.versions import FIX42, FIX44, FIX50
from intermarket.fixnames import name_and_meaning, split_fields, type_name
from intermarket.scenario.records import iso_time
from intermarket.server.live import Live
from intermarket.web.views import ConnectionView, FieldView, MessageView, Notice

MESSAGES = 100
_MAX_FIELDS = 200
_MAX_TEXT = 1000
_VERSIONS = {FIX42: "4.2", FIX44: "4.4", FIX50: "5.0"}
_REJECTS = frozenset({"3", "9", "j", "Y", "AG"})  # the message types that refuse something


def latest_notices(live: Live, limit: int) -> list[Notice]:
    """A refused Logon has no session, so it shows only here."""
    return [
        Notice(iso_time(time), session.key if session else None, what, text)
        for time, session, what, text in list(live.fix_log.kept)[: -limit - 1 : -1]
    ]


def every(live: Live) -> list[Session]:
    """Members' sessions, and then our own links to other venues."""
    return [*live.hub.sessions.values(), *live.hub.initiators.values()]


def connection_view(session: Session) -> ConnectionView:
    peer = session.conversation.line.peer if session.conversation else None
    names = (session.key, _VERSIONS[session.version], session.member, session.venue)
    return ConnectionView(*names, session.logged_on, peer, session.next_in, session.next_out)


def message_view(version: int, time: int, direction: str, frame: str) -> MessageView:
    standard = dictionary(version)
    cut = SOH.join(frame.removesuffix(SOH).split(SOH, _MAX_FIELDS)[:_MAX_FIELDS])
    pairs = [(tag[:16], value[:_MAX_TEXT]) for tag, value in split_fields(cut)]
    first = dict(reversed(pairs))
    kind = first.get("35", "")[:16]
    refuses = kind in _REJECTS or (kind, first.get("150")) == ("8", "8") or first.get("531") == "0"
    reject = first.get("58", "no reason is given") if refuses else None
    fields = []
    for tag, value in pairs:
        name, meaning = name_and_meaning(standard, tag, value)
        fields.append(FieldView(tag, name, value, meaning))
    return MessageView(iso_time(time), direction, kind, type_name(standard, kind), reject, fields)
