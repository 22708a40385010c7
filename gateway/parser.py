"""Turn one whole frame into a validated message, field by field.

This is the general path. A shape that keeps coming is given one regular expression, made of the same
patterns, that splits and validates a frame in a single call; the reader tries those first.
"""

import re
from typing import Final

from gateway import reasons
from gateway.codec import SOH, excerpt
from gateway.dictionary.accepted import TAKEN, TAKEN_BY_INITIATOR, dictionary
from gateway.dictionary.formats import FORMATS, LIST_TYPES, TEXT
from gateway.dictionary.standard import Field
from gateway.masking import SECRET_TAGS
from gateway.message import ADMIN_TYPES, Message, Shape
from gateway.reasons import Fault
from gateway.structure import Survey
from gateway.versions import BEGIN_STRINGS, NAMES

MAX_SHAPES: Final = 512
MAX_SHAPE_FIELDS: Final = 200
SIGHTINGS_TO_COMPILE: Final = 32  # by when a shape has cost about as much as compiling it will

_RARE_TAGS: Final = (43, 1128)  # PossDupFlag and ApplVerID, which need screening
_TAG: Final = re.compile("0|-?[1-9][0-9]{0,8}")
_USER_TYPE: Final = re.compile("U[0-9A-Za-z]{0,8}")


def whole_number(text: str) -> int:
    """The value of up to 18 digits, or -1."""
    return int(text) if len(text) <= 18 and text.isascii() and text.isdigit() else -1


class Parser:
    """Shared by all the connections of one version and role."""

    def __init__(self, version: int, initiator: bool, lenient: bool) -> None:
        self.version = version
        self.prefix = f"8={BEGIN_STRINGS[version]}\x01"
        self._dictionary = dictionary(version)
        self._taken = TAKEN_BY_INITIATOR if initiator else TAKEN
        self._lenient = lenient
        self._numbers = {str(tag): tag for tag in self._dictionary.fields}
        self._lengths = {tag: f.length_tag for tag, f in self._dictionary.fields.items() if f.length_tag}
        self._shapes: dict[tuple[str, tuple[int, ...]], Shape] = {}

    def parse(self, frame: str) -> Message:
        """The frame's first three fields, length and checksum are known to be right."""
        tags: list[int] = []
        values: list[str] = []
        fault = self._split(frame, tags, values)
        msg_type = values[1]
        if fault is None and msg_type not in self._dictionary.message_names:
            fault = self._type_fault(msg_type)
        if fault is not None:
            return _faulty(tags, values, fault)

        key = (msg_type, tuple(tags))
        shape = self._shapes.get(key)
        if shape is None:
            known = msg_type in self._dictionary.message_names
            taken = known and (msg_type in self._taken or msg_type in ADMIN_TYPES)
            survey = Survey(self._dictionary, msg_type, taken, self._lenient)
            survey.walk(tags)
            shape = survey.shape
            fault = survey.fault or self._count_fault(shape, tags, values) or survey.missing
            if fault is None:
                self._remember(key, shape)
        else:
            fault = self._count_fault(shape, tags, values)
        fault = fault or self._value_fault(shape, tags, values)
        if fault is not None:
            return _faulty(tags, values, fault)

        shape.sightings += 1
        if shape.sightings == SIGHTINGS_TO_COMPILE:
            self._compile(shape, tags)
        return Message(shape, tuple(values), whole_number(values[shape.places[34]]))

    def why_not_taken(self, msg_type: str) -> str:
        names = self._dictionary.message_names
        taken = " ".join(sorted([kind for kind in self._taken if kind in names and kind != "j"]))
        return f"{names.get(msg_type, 'This type')} (35={msg_type}) is not supported; these are: {taken}"

    def _split(self, frame: str, tags: list[int], values: list[str]) -> Fault | None:
        """Fill the lists with the fields from BodyLength on, as many as can be read."""
        fault: Fault | None = None
        label = self._dictionary.label
        pieces = frame.split(SOH)
        last = len(pieces) - 2  # CheckSum
        at = 1
        while at <= last:
            name, equals, value = pieces[at].partition("=")
            at += 1
            tag = self._numbers.get(name, 0)
            if not equals or (tag == 0 and _TAG.fullmatch(name) is None):
                # It is not quoted, because it may be part of a password.
                text = f"the field after {label(tags[-1])} is not tag=value, with a number for its tag"
                fault = fault or Fault(reasons.INVALID_TAG, None, text)
                continue
            tag = tag or int(name)
            if tag in self._lengths:
                length_tag = self._lengths[tag]
                if tags[-1] != length_tag:
                    text = f"{label(length_tag)} is missing; send it just before {label(tag)}"
                    fault = fault or Fault(reasons.REQUIRED_TAG_MISSING, length_tag, text)
                elif fault is None:
                    size = whole_number(values[-1])
                    end = _end_of_data(pieces, at, size - len(value))
                    if end >= 0:
                        value = SOH.join([value, *pieces[at:end]])
                        at = end
                    else:
                        text = f"{label(length_tag)} must be the number of bytes in {label(tag)}"
                        reason = reasons.WRONG_FORMAT if size < 0 else reasons.WRONG_VALUE
                        fault = Fault(reason, length_tag, text)
            if not value and fault is None:
                fault = Fault(reasons.NO_VALUE, tag, f"{label(tag)} has no value; give one or leave it out")
            tags.append(tag)
            values.append(value)
        return fault

    def _type_fault(self, msg_type: str) -> Fault | None:
        if _USER_TYPE.fullmatch(msg_type):
            return None
        text = f"{NAMES[self.version]} has no MsgType (35) {excerpt(msg_type)}; an order, for example, is D"
        return Fault(reasons.INVALID_MSG_TYPE, None, text)

    def _count_fault(self, shape: Shape, tags: list[int], values: list[str]) -> Fault | None:
        for place, entries in shape.counts:
            count = whole_number(values[place])
            if count != entries:
                label = self._dictionary.label(tags[place])
                text = f"{label} is {excerpt(values[place])}; it must be the number of entries, {entries}"
                reason = reasons.WRONG_FORMAT if count < 0 else reasons.WRONG_GROUP_COUNT
                return Fault(reason, tags[place], text)
        return None

    def _value_fault(self, shape: Shape, tags: list[int], values: list[str]) -> Fault | None:
        fields = self._dictionary.fields
        for place in shape.checked:
            field = fields[tags[place]]
            if not field.accepts(values[place]):
                return _wrong_value(field, values[place])
        return None

    def _remember(self, key: tuple[str, tuple[int, ...]], shape: Shape) -> None:
        shape.list_places()
        rare = any(tag in shape.places for tag in _RARE_TAGS)
        shape.routine = shape.taken and not rare and shape.type not in ADMIN_TYPES and shape.type != "j"
        if len(key[1]) <= MAX_SHAPE_FIELDS:
            if len(self._shapes) >= MAX_SHAPES:
                del self._shapes[next(iter(self._shapes))]
            self._shapes[key] = shape

    def _compile(self, shape: Shape, tags: list[int]) -> None:
        if any(tag in self._lengths or tag in SECRET_TAGS for tag in tags):
            return
        shape.public = True
        patterns = [TEXT[0]] * len(tags)
        for place in shape.checked:
            patterns[place] = self._dictionary.fields[tags[place]].pattern()
        for place, entries in shape.counts:
            patterns[place] = str(entries)
        patterns[0] = "[0-9]{1,9}+"
        patterns[1] = re.escape(shape.type)
        patterns[shape.places[34]] = FORMATS["SEQNUM"][0]
        fields = "".join([f"{tag}=({patterns[place]})\x01" for place, tag in enumerate(tags)])
        shape.match = re.compile(re.escape(self.prefix) + fields).match


def _end_of_data(pieces: list[str], at: int, missing: int) -> int:
    """Where a data field with SOH in it ends, if the pieces from `at` make up its `missing` bytes; or -1."""
    while missing > 0 and at < len(pieces) - 2:  # never into CheckSum
        missing -= 1 + len(pieces[at])
        at += 1
    return at if missing == 0 else -1


def _wrong_value(field: Field, value: str) -> Fault:
    form, words = FORMATS.get(field.kind, TEXT)
    said = f"{field.name} ({field.tag}) is {excerpt(value)}"
    if re.fullmatch(form, value) is None:
        return Fault(reasons.WRONG_FORMAT, field.tag, f"{said}; it must be {words}")
    choices = " ".join(list(field.values)[:60]) + (" ..." if len(field.values) > 60 else "")
    how = "one or more, with spaces between," if field.kind in LIST_TYPES else "one"
    return Fault(reasons.WRONG_VALUE, field.tag, f"{said}; it must be {how} of: {choices}")


def _faulty(tags: list[int], values: list[str], fault: Fault) -> Message:
    """Enough of a message to answer it: the first of each tag, wherever it is."""
    shape = Shape()
    shape.type = values[1]
    shape.order = tags
    for place, tag in enumerate(tags):
        shape.places.setdefault(tag, place)
    seq = whole_number(values[shape.places[34]]) if 34 in shape.places else -1
    message = Message(shape, tuple(values), seq)
    message.fault = fault
    return message
