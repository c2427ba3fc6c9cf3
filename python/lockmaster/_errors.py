"""Errors and notices."""


class InputError(ValueError):
    """Input that is refused. Its text names the place, the value and the remedy."""

    #: A position from 0 in a frame or a list, or a file's line from 1. None if no row is at fault.
    row: int | None
    #: The column's heading, or the key of a lock.
    column: str | None

    def __init__(self, message: str, row: int | None = None, column: str | None = None) -> None:
        super().__init__(message)
        self.row, self.column = row, column


class Notice(UserWarning):
    """Something that was chosen, left out or doubted."""
