"""Plain values that outlive the process, for state that belongs to no one order or listing."""

from typing import Any, Final

DECLARED: Final = "declared"  # the section of what must be declared again after a restart, with its keys
LINKS: Final = "links"  # the section of the remote venues, with the state of each one's link


class Records:
    def __init__(self) -> None:
        self.sections: dict[str, dict[str, Any]] = {}
        self._changed: dict[tuple[str, str], None] = {}

    def section(self, name: str) -> dict[str, Any]:
        """For reading: a change is stored only if it goes through `put`."""
        return self.sections.setdefault(name, {})

    def put(self, section: str, key: str, value: Any) -> None:
        """Keep `value`, or forget the key if it is None."""
        if value is None:
            self.section(section).pop(key, None)
        else:
            self.section(section)[key] = value
        self._changed[section, key] = None

    def clear(self, section: str) -> None:
        for key in list(self.section(section)):
            self.put(section, key, None)

    def take_changed(self) -> list[tuple[str, str, Any]]:
        changed = [(section, key, self.section(section).get(key)) for section, key in self._changed]
        self._changed.clear()
        return changed
