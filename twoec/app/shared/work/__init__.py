"""Work that runs in the background while a page shows its progress."""
