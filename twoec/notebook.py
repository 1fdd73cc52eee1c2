"""Showing a graph or a solution as a picture in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class ShownInNotebook:
    """Jupyter asks an object itself for its picture, but a graph must not depend on the code that draws it."""

    draw: ClassVar[Callable[[object], str | None]]
    """Set by the package's `__init__.py`."""

    def _repr_html_(self) -> str | None:
        return ShownInNotebook.draw(self)
