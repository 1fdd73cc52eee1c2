"""The player's script and style sheet, for the app and for standalone pages alike."""

import functools
import importlib.util
from pathlib import Path

_PLAYER = Path(__file__).parents[1] / "player"
_SCRIPTS = (
    "dom",
    "geometry",
    "shapes",
    "painters",
    "panel",
    "stage",
    "legend",
    "picture-export",
    "tikz",
    "controls",
    "player",
)


@functools.cache
def player_script() -> str:
    """The vis-network that pyvis ships, then the player, whose files share one scope."""
    spec = importlib.util.find_spec("pyvis")
    assert spec and spec.origin
    vis = (Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text("utf-8")
    # A browser with its tools open would ask the server for the source map.
    vis = vis.partition("//# sourceMappingURL")[0]
    return ";\n".join([vis, *((_PLAYER / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)])


@functools.cache
def player_style() -> str:
    return (_PLAYER / "player.css").read_text("utf-8")
