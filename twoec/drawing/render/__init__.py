"""Decks of scenes to what a browser draws: layout, the palette, pyvis data and the player."""
