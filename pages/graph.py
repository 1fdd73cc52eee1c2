"""The Graph page."""

from twoec.app import shell
from twoec.app.graph import editor

shell.page(shell.Section("Graph", editor.show, editor.Graph, heading=editor.welcome))
