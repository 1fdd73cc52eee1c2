"""Loops and closures, which tell what one failure parts. The problems F and V are built on them."""
