"""Servers for tests, whose logs must be free of errors."""

import re
import tempfile
from contextlib import contextmanager
from pathlib import Path

from twoec.bench import browser as tools


@contextmanager
def server(**options):
    """The page hides an error's details, so the log is checked, and shown, even when the test has failed."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        try:
            with tools.server(log=log, **options) as url:
                yield url
        finally:
            assert not re.search("Traceback|Uncaught", log.read_text()), log.read_text()
