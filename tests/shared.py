"""Public graphs and awkward files that are kept beside the checkout, not in it."""

import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TWOEC_SHARED", Path(__file__).parents[2] / "shared"))


def shared_file(*parts):
    path = SHARED.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"{'/'.join(parts)} is not in {SHARED}; set TWOEC_SHARED to the folder that holds it")
    return path
