"""Pictures: `scenes` says what they show, `render` turns them into pyvis networks, and `player` shows them."""
