"""The player's script and style sheet, for the app and for standalone pages alike.

The modules are joined here, so that users need no bundler and an offline page is one file. That asks two
things of a module: it imports by `import { names } from "./path.js";`, and exports by declaration.
"""

import functools
import importlib.util
import os
import re
from pathlib import Path

PLAYER = Path(__file__).parents[1] / "player"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:const|class|function)\*? (\w+))", re.MULTILINE)


def linked(entry: Path) -> str:
    """Each module in a scope of its own, after those that it imports."""
    scopes: dict[Path, str] = {}

    def include(path: Path) -> str:
        name = "$" + re.sub(r"\W", "_", path.relative_to(PLAYER).as_posix())
        if path not in scopes:
            source = _IMPORT.sub(
                lambda found: (
                    f"const {found[1]} = {include(Path(os.path.normpath(path.parent / found[2])))};"
                ),
                path.read_text("utf-8"),
            )
            exported = ", ".join(found[2] for found in _EXPORT.finditer(source))
            body = _EXPORT.sub(r"\1", source)
            scopes[path] = f"const {name} = (() => {{\n{body}\nreturn {{ {exported} }};\n}})();"
        return name

    include(entry)
    return "\n".join(scopes.values())


@functools.cache
def player_script(entry: str) -> str:
    """The vis-network that pyvis ships, then one of the modules in `player/host` with all that it needs."""
    spec = importlib.util.find_spec("pyvis")
    assert spec and spec.origin
    vis = (Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text("utf-8")
    # A browser with its tools open would ask the server for the source map.
    return vis.partition("//# sourceMappingURL")[0] + ";\n" + linked(PLAYER / "host" / f"{entry}.js")


@functools.cache
def player_style() -> str:
    return (PLAYER / "player.css").read_text("utf-8")
