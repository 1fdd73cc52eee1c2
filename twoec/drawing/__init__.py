"""Pictures: `scenes` says what they show, `render` turns them into pyvis data, and `player` shows them."""
