"""The error for a user's program that gave no answer."""

from typing import Literal

from twoec.errors import GraphError

Mishap = Literal["missing", "crash", "hang", "flood", "unreadable"]


class ProgramError(GraphError):
    """`fault` says what went wrong, and `output` holds the beginning of what the program had printed."""

    def __init__(self, message: str, fault: Mishap = "unreadable", output: str = "") -> None:
        super().__init__(message)
        self.fault, self.output = fault, output
