"""Errors and notices."""

import re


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


def with_keywords(text: str) -> str:
    """The engine's words, with each flag as it is written here."""

    def keyword(flag: re.Match[str]) -> str:
        name, value = flag[1].replace("-", "_"), flag[2]
        if name == "column" and value and "=" in value:
            field, heading = value.split("=", 1)
            return f"`column={ {field: heading.strip(chr(34))} }`"
        return f"`{name}={value!r}`" if value else f"`{name}`"

    return re.sub(r"[`']--([a-z-]+)(?: <[\w=]+>| ([^`']+))?[`']", keyword, text.replace("--chambers: ", "the lock: "))


def refusal(message: str, row: int | None, column: str | None) -> InputError:
    return InputError(with_keywords(message), row, column)
