"""A deck as one HTML file that needs no server and no network."""

import html
import json

from twoec.drawing.render.assets import player_script, player_style
from twoec.drawing.render.payload import Json

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}
body {{ margin: 0; font-family: system-ui, sans-serif; }}
body > .tw-player {{ padding: 0.7em min(1em, 2vw); }}
</style>
</head>
<body>
<script type="application/json" id="deck">{deck}</script>
<script type="module">
{script}
</script>
</body>
</html>
"""


def standalone_page(deck: Json, title: str, entry: str = "page") -> bytes:
    """`entry` is the module of player/host/ that shows the data."""
    # With every < escaped, no label can close the script element.
    data = json.dumps(deck, separators=(",", ":")).replace("<", "\\u003c")
    page = _PAGE.format(
        title=html.escape(title), style=player_style(), deck=data, script=player_script(entry)
    )
    return page.encode(errors="replace")


def framed_page(page: str, title: str, height: str) -> str:
    """For a notebook, where each page needs a scope of its own."""
    style = f"width: 100%; height: {height}; border: 0"
    attributes = {"title": title, "style": style, "allow": "fullscreen", "srcdoc": page}
    return (
        "<iframe"
        + "".join(f' {key}="{html.escape(text)}"' for key, text in attributes.items())
        + "></iframe>"
    )
