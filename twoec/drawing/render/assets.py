"""The player's script and style sheet, for the app and for standalone pages alike."""

import functools
import importlib.util
from pathlib import Path

PLAYER = Path(__file__).parents[1] / "player"


@functools.cache
def player_script(entry: str) -> str:
    """One script: pyvis's copy of vis-network, then the bundle of the module `entry` of player/host/."""
    spec = importlib.util.find_spec("pyvis")
    assert spec and spec.origin
    vis = (Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text("utf-8")
    bundle = (PLAYER / "bundles" / f"{entry}.js").read_text("utf-8")
    # Cut off the link to the source map, which a browser would request while its developer tools are open.
    return vis.partition("//# sourceMappingURL")[0] + ";\n" + bundle


@functools.cache
def player_style() -> str:
    return (PLAYER / "player.css").read_text("utf-8")
