"""The server's side of the player: the canvas, the address bar and the browser's storage."""
