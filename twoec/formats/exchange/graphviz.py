"""Graphviz keeps global state, so every use of it in the process holds this lock."""

import threading

GRAPHVIZ_LOCK = threading.Lock()
