"""The one error that stands for a user's bad input."""


class InputError(Exception):
    """A script, configuration or data file that cannot be used. It prints as `file:line: cause`."""

    def __init__(self, source: object, line: int, cause: str) -> None:
        super().__init__(f"{source}:{line}: {cause}" if line else f"{source}: {cause}")
        self.source = source
        self.line = line
        self.cause = cause
