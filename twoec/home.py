"""Where app.py, pages/ and sample_graphs/ are: inside the package once installed, or else beside it."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
HOME = _PACKAGE / "_home" if (_PACKAGE / "_home").is_dir() else _PACKAGE.parent
