"""The names of a FIX message's tags and values, for people. `decode` and the console show them."""

import gateway.trading.tags  # noqa: F401 (it names our user-defined tags)
from gateway.codec import SOH
from gateway.dictionary.accepted import dictionary
from gateway.dictionary.standard import Dictionary
from gateway.versions import FIX50


def split_fields(message: str) -> list[tuple[str, str]]:
    """Each tag and value as text, whether or not they are well formed."""
    fields: list[tuple[str, str]] = []
    for piece in message.removesuffix(SOH).split(SOH):
        tag, equals, value = piece.partition("=")
        if equals or not fields:
            fields.append((tag.strip(), value))
        else:  # the separator was part of a value
            fields[-1] = (fields[-1][0], f"{fields[-1][1]}|{piece}")
    return fields


def tag_number(tag: str) -> int:
    """0 for what is no number."""
    return int(tag) if tag.isascii() and tag.isdigit() and len(tag) < 10 else 0


def type_name(standard: Dictionary, msg_type: str) -> str:
    return standard.message_names.get(msg_type, "unknown type")


def name_and_meaning(standard: Dictionary, tag: str, value: str) -> tuple[str, str]:
    """The field's name, and its value in words. Either is empty if the dictionary has none."""
    number = tag_number(tag)
    field = standard.fields.get(number)
    if field is None:
        return "", ""
    if number == 35:
        return field.name, type_name(standard, value)
    if field.kind == "BOOLEAN":
        return field.name, ""
    meanings = [field.values[word] or _latest(number, word) for word in value.split() if word in field.values]
    return field.name, ", ".join(filter(None, meanings)).replace("_", " ")


def _latest(number: int, word: str) -> str:
    """Of a value that we accept ahead of its version."""
    field = dictionary(FIX50).fields.get(number)
    return field.values.get(word, "") if field else ""
