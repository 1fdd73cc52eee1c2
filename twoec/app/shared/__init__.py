"""What the pages share: the visitor's state, the canvas, the sidebar and the server."""
