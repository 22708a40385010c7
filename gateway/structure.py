"""Check a message's tags against the dictionary, and find its repeating groups. Values play no part."""

from gateway import reasons
from gateway.dictionary.standard import Dictionary, Layout
from gateway.message import ADMIN_TYPES, Shape
from gateway.reasons import Fault
from gateway.versions import FIX50, NAMES


class Survey:
    """One walk over a message's tags. It leaves `shape`, and `fault` if they are misplaced."""

    def __init__(self, dictionary: Dictionary, msg_type: str, taken: bool, lenient: bool) -> None:
        self.shape = Shape()
        self.shape.type = msg_type
        self.shape.taken = taken
        self.fault: Fault | None = None
        self.missing: Fault | None = None  # kept apart, because a wrong group count explains more
        self._dictionary = dictionary
        self._body = dictionary.body(msg_type) if taken else Layout()
        self._name = f"{dictionary.message_names.get(msg_type, 'message')} (35={msg_type})"
        self._lenient = lenient
        self._tags: list[int] = []
        self._at = 0

    def walk(self, tags: list[int]) -> None:
        dictionary = self._dictionary
        label = dictionary.label
        parts = [dictionary.header, self._body, dictionary.trailer]
        part = 0  # the one that the walk has reached
        self._tags = self.shape.order = tags
        while self._at < len(tags) and self.fault is None:
            tag = tags[self._at]
            home = 0 if tag in dictionary.header.order else 1 if tag in self._body.order else 2
            if tag not in parts[home].order:
                self._stray(tag)
            elif tag in self.shape.places:
                self._fail(reasons.REPEATED_TAG, tag, f"{label(tag)} appears more than once; send it once")
            elif home < part:
                text = f"{label(tag)} comes too late; send the header's tags, the body's, then the trailer's"
                self._fail(reasons.TAG_OUT_OF_ORDER, tag, text)
            else:
                part = home
                self._place(self.shape, parts[home])
        for layout in parts:
            self._require(self.shape, layout, self._name)

    def _place(self, shape: Shape, layout: Layout) -> None:
        place = self._at
        tag = self._tags[place]
        shape.places[tag] = place
        self.shape.checked.append(place)
        self._at += 1
        if tag in layout.groups:
            entries = shape.groups[tag] = self._entries(tag, layout.groups[tag], layout)
            self.shape.counts.append((place, len(entries)))

    def _entries(self, count_tag: int, group: Layout, outer: Layout) -> list[Shape]:
        label = self._dictionary.label
        entries: list[Shape] = []
        previous = 0
        while self._at < len(self._tags) and self.fault is None:
            tag = self._tags[self._at]
            rank = group.order.get(tag, -1)
            if rank < 0:
                if not self._lenient or self._belongs(tag):
                    break
                self._at += 1
                continue
            if rank == 0:
                entries.append(Shape())
            elif not entries or rank <= group.order[previous]:
                if tag in outer.order:
                    break
                if entries and tag not in entries[-1].places:
                    cure = f"send it before {label(previous)}"
                else:
                    cure = f"each entry must begin with {label(next(iter(group.order)))}"
                text = f"{label(tag)} is out of place in the group {label(count_tag)}; {cure}"
                self._fail(reasons.GROUP_OUT_OF_ORDER, tag, text)
                break
            previous = tag
            self._place(entries[-1], group)
        for entry in entries:
            self._require(entry, group, f"each entry of {label(count_tag)}")
        return entries

    def _belongs(self, tag: int) -> bool:
        for layout in (self._dictionary.header, self._body, self._dictionary.trailer):
            if tag in layout.order or layout.group_of(tag):
                return True
        return False

    def _stray(self, tag: int) -> None:
        """Pass over a tag that has no place here, or say why it may not be."""
        dictionary = self._dictionary
        label = dictionary.label(tag)
        count_tag = self._body.group_of(tag) or dictionary.header.group_of(tag)
        if count_tag:
            text = f"{label} is outside its group; send it in an entry after {dictionary.label(count_tag)}"
            self._fail(reasons.GROUP_OUT_OF_ORDER, tag, text)
        elif tag > 0 and (self._lenient or not self.shape.taken):
            self._at += 1
        elif tag not in dictionary.fields:
            text = f"{NAMES[dictionary.version]} has no tag {tag}; leave it out"
            self._fail(reasons.INVALID_TAG, tag, text)
        elif dictionary.version == FIX50 and self.shape.type in ADMIN_TYPES and not self._in_fixt(tag):
            self._fail(reasons.INVALID_TAG, tag, f"FIXT.1.1's session messages have no {label}; leave it out")
        else:
            text = f"{label} is not part of {self._name} in {NAMES[dictionary.version]}; leave it out"
            self._fail(reasons.TAG_NOT_IN_MESSAGE, tag, text)

    def _in_fixt(self, tag: int) -> bool:
        return any(tag in self._dictionary.body(msg_type).order for msg_type in ADMIN_TYPES)

    def _require(self, shape: Shape, layout: Layout, where: str) -> None:
        for tag in layout.required:
            if tag not in shape.places and tag != 8 and self.missing is None:
                text = f"{self._dictionary.label(tag)} is missing; {where} requires it"
                self.missing = Fault(reasons.REQUIRED_TAG_MISSING, tag, text)

    def _fail(self, reason: int, tag: int, text: str) -> None:
        self.fault = Fault(reason, tag, text)
