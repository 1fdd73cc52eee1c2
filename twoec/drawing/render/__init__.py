"""Decks of scenes to what a browser draws: layout, the palette, the player's data and its script."""
