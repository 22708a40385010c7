import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

from gateway.dictionary.accepted import TAKEN, TAKEN_BY_INITIATOR
from gateway.dictionary.standard import Dictionary
from gateway.message import ADMIN_TYPES
from gateway.parser import Parser
from gateway.versions import BEGIN_STRINGS, FIX42, FIX44, FIX50
from tests.support.fixwire import frame

STOCK = {FIX42: ["FIX42"], FIX44: ["FIX44"], FIX50: ["FIX50SP2", "FIXT11"]}


SAMPLES = {
    "UTCTIMESTAMP": "20240102-09:30:00.000",
    "TZTIMESTAMP": "20240102-09:30Z",
    "UTCTIMEONLY": "09:30:00",
    "TZTIMEONLY": "09:30-05",
    "LOCALMKTDATE": "20240102",
    "UTCDATE": "20240102",
    "UTCDATEONLY": "20240102",
    "MONTHYEAR": "202401",
    "BOOLEAN": "N",
}


class Stock:
    """A stock dictionary, read without any of the gateway's code."""

    def __init__(self, version):
        folder = Path(sysconfig.get_path("data"), "share", "quickfix")
        if not folder.is_dir():
            pytest.skip("needs the dictionaries that quickfix-ssl installs")
        roots = [ElementTree.parse(folder / f"{name}.xml").getroot() for name in STOCK[version]]
        self.version = version
        self.header, self.trailer = roots[-1].find("header"), roots[-1].find("trailer")
        self.fields, self.values = {}, {}
        for field in (field for root in roots for field in root.find("fields")):
            self.fields.setdefault(field.get("name"), field)
            self.values.setdefault(field.get("name"), []).extend(value.get("enum") for value in field)
        self.components = {c.get("name"): c for root in roots for c in root.findall("components/component")}
        self.messages = {m.get("msgtype"): m for root in roots for m in root.find("messages")}

    def members(self, element, binding=True):
        for child in element:
            required = binding and child.get("required") == "Y"
            if child.tag == "component":
                yield from self.members(self.components[child.get("name")], required)
            else:
                yield int(self.fields[child.get("name")].get("number")), required, child

    def outline(self, element):
        return [(tag, required, self.outline(child)) for tag, required, child in self.members(element)]

    def everything(self, element):
        """Every field that may be there, and each group with one entry."""
        text = ""
        for tag, _, child in self.members(element):
            name = child.get("name")
            value = (self.values[name] or [SAMPLES.get(self.fields[name].get("type"), "1")])[0]
            if tag not in (8, 9, 35, 10):
                text += f"{tag}={1 if child.tag == 'group' else value}|{self.everything(child)}"
        return text


@pytest.fixture(scope="module", params=STOCK)
def stock(request):
    return Stock(request.param)


def outline(layout):
    return [
        (tag, tag in layout.required, outline(layout.groups[tag]) if tag in layout.groups else [])
        for tag in layout.order
    ]


def test_our_dictionary_equals_the_stock_one(stock):
    ours = Dictionary(stock.version)
    assert {field.name: (tag, field.kind, set(field.values)) for tag, field in ours.fields.items()} == {
        name: (
            int(field.get("number")),
            field.get("type"),
            set() if name == "MsgType" else set(stock.values[name]),
        )
        for name, field in stock.fields.items()
    }
    assert ours.message_names == {
        msg_type: element.get("name") for msg_type, element in stock.messages.items()
    }
    assert outline(ours.header) == stock.outline(stock.header)
    assert outline(ours.trailer) == stock.outline(stock.trailer)
    for msg_type in (ADMIN_TYPES | TAKEN | TAKEN_BY_INITIATOR) & set(stock.messages):
        assert outline(ours.body(msg_type)) == stock.outline(stock.messages[msg_type]), msg_type


@pytest.mark.parametrize("initiator", [False, True])
def test_every_tag_that_a_version_defines_for_a_message_is_accepted(stock, initiator):
    parser = Parser(stock.version, initiator, False)
    for msg_type in (ADMIN_TYPES | (TAKEN_BY_INITIATOR if initiator else TAKEN)) & set(stock.messages):
        body = "".join(map(stock.everything, [stock.header, stock.messages[msg_type], stock.trailer]))
        message = parser.parse(frame(BEGIN_STRINGS[stock.version], f"35={msg_type}|{body}").decode())
        assert message.fault is None, f"{msg_type}: {message.fault.text}"
        assert message.shape.taken
