"""The exceptions. Their messages are the command's."""


class Error(Exception):
    """Base of cuspid's exceptions. `file` and `place` say where, if that is known."""

    def __init__(self, message: str, file: str | None = None, place: str | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.place = place


class UsageError(Error, ValueError):
    """An argument is wrong."""


class InputError(Error):
    """A file, a glyph or a table cannot be read."""
