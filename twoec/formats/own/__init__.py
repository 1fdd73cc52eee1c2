"""Saved graphs and share links."""
