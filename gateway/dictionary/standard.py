"""One version of FIX as its specification has it, read from the JSON file beside this one.

tools/make_dictionary.py writes those files. A field is its name, its type and any values. A layout is a
line of tags and names of blocks: `!` marks what is required, and parentheses hold a repeating group.
"""

import json
import re
from collections.abc import Iterator
from importlib.resources import files

from gateway.dictionary.formats import DATA_TYPES, FORMATS, LIST_TYPES, TEXT


class Field:
    def __init__(self, tag: int, name: str, kind: str, values: dict[str, str]) -> None:
        self.tag = tag
        self.name = name
        self.kind = kind
        self.values = values  # each value that it may have, with its meaning; empty if there is no list
        # A data field comes after its length, whose tag is one less for all but Signature.
        self.length_tag = {89: 93}.get(tag, tag - 1) if kind in DATA_TYPES else 0
        self._compiled: re.Pattern[str] | None = None

    def pattern(self) -> str:
        if not self.values:
            return FORMATS.get(self.kind, TEXT)[0]
        one = "(?:" + "|".join([re.escape(value) for value in self.values]) + ")"
        return f"{one}(?: {one})*" if self.kind in LIST_TYPES else one

    def accepts(self, value: str) -> bool:
        if self._compiled is None:
            self._compiled = re.compile(self.pattern())
        return self._compiled.fullmatch(value) is not None


class Layout:
    """The tags of a message's body, of the header or trailer, or of an entry of a repeating group."""

    def __init__(self) -> None:
        self.order: dict[int, int] = {}
        self.required: list[int] = []
        self.groups: dict[int, Layout] = {}
        self._members: dict[int, int] = {}

    def add(self, tag: int) -> None:
        self.order.setdefault(tag, len(self.order))

    def group_of(self, tag: int) -> int:
        """The count tag of the group, at any depth, that has this member; or 0."""
        return self._members.get(tag, 0)

    def add_group(self, count_tag: int, group: "Layout") -> None:
        self.groups[count_tag] = group
        self._members = group._members | dict.fromkeys(group.order, count_tag) | self._members


class Dictionary:
    def __init__(self, version: int) -> None:
        tables = json.loads(files("gateway.dictionary").joinpath(f"fix{version}.json").read_bytes())
        self.version = version
        self.fields = {
            int(tag): Field(int(tag), row[0], row[1], row[2] if len(row) > 2 else {})
            for tag, row in tables["fields"].items()
        }
        self.message_names: dict[str, str] = {kind: row[0] for kind, row in tables["messages"].items()}
        self._lines: dict[str, str] = {kind: row[1] for kind, row in tables["messages"].items()}
        self._blocks: dict[str, str] = tables["blocks"]
        self._bodies: dict[str, Layout] = {}
        self.header = self._read(Layout(), iter(self._blocks["header"].split()), True)
        self.trailer = self._read(Layout(), iter(self._blocks["trailer"].split()), True)

    def body(self, msg_type: str) -> Layout:
        if msg_type not in self._bodies:
            self._bodies[msg_type] = self._read(Layout(), iter(self._lines[msg_type].split()), True)
        return self._bodies[msg_type]

    def label(self, tag: int) -> str:
        field = self.fields.get(tag)
        return f"tag {tag}" if field is None else f"{field.name} ({tag})"

    def _read(self, layout: Layout, words: Iterator[str], binding: bool) -> Layout:
        """`binding` is false inside an optional block, where nothing can be required."""
        tag = 0
        for word in words:
            name = word.rstrip("!")
            required = binding and name != word
            if word == ")":
                break
            if word == "(":
                layout.add_group(tag, self._read(Layout(), words, True))
            elif name.isdigit():
                tag = int(name)
                layout.add(tag)
                if required:
                    layout.required.append(tag)
            else:
                self._read(layout, iter(self._blocks[name].split()), required)
        return layout
