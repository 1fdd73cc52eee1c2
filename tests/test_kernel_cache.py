"""A damaged file in numba's cache costs a compilation, and nothing else."""

import importlib.util
import random
import sys

import numba
import pytest

from twoec.kernels import compiler

KERNELS = """
from twoec.kernels import kernel

@kernel
def inner(x):
    return x + 1

@kernel
def outer(x):
    return 2 * inner(x)
"""


def spoil_the_machine_code(data):
    """The file still unpickles."""
    start = max(data.find(magic) for magic in (b"\x7fELF", b"\xcf\xfa\xed\xfe", b".text"))
    assert start > 0
    return data[:start] + bytes(200) + data[start + 200 :]


DAMAGE = {
    "emptied": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "garbage": lambda data: random.Random(1).randbytes(len(data)),
    "spoilt": spoil_the_machine_code,
}


@pytest.fixture
def start_and_count_compilations(tmp_path, monkeypatch):
    """Loads the kernels afresh, as a new process would."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "tiny.py").write_text(KERNELS)

    def start():
        monkeypatch.setattr(compiler, "_is_caching", True)
        monkeypatch.setattr(compiler, "_dispatchers", {})
        compiler._delete_damaged.cache_clear()
        spec = importlib.util.spec_from_file_location("tiny", tmp_path / "tiny.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "tiny", module)
        spec.loader.exec_module(module)
        assert module.outer(20) == 42
        return sum(
            len(compiler.dispatcher(each.py_func).stats.cache_misses) for each in (module.inner, module.outer)
        )

    assert start() == 2
    return start


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        (suffix, damage)
        for suffix in ("nbi", "nbc")
        for damage in DAMAGE
        if (suffix, damage) != ("nbi", "spoilt")
    ],
)
def test_a_damaged_file_is_compiled_again_and_mended(start_and_count_compilations, tmp_path, suffix, damage):
    for path in tmp_path.rglob(f"*.{suffix}"):
        path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert start_and_count_compilations() == 2
    assert start_and_count_compilations() == 0


def test_only_a_change_to_its_source_makes_a_kernel_outdated(start_and_count_compilations, tmp_path, caplog):
    for text, compilations in ((KERNELS, 0), (KERNELS + "# changed", 2)):
        compiler._announce.cache_clear()
        caplog.clear()
        (tmp_path / "tiny.py").write_text(text)
        assert (start_and_count_compilations(), "Compiling" in caplog.text) == (
            compilations,
            compilations > 0,
        )


def test_a_damaged_list_of_checksums_is_made_again(start_and_count_compilations, tmp_path):
    (path,) = tmp_path.rglob("twoec-checksums*")
    path.write_bytes(DAMAGE["garbage"](path.read_bytes()))
    assert [start_and_count_compilations() for _ in range(2)] == [2, 0]


@pytest.mark.parametrize("refused", ["os.replace", "pathlib.Path.unlink"])
def test_a_damaged_file_that_cannot_be_replaced_is_passed_over(
    start_and_count_compilations, tmp_path, monkeypatch, refused
):
    def refuse(*_, **__):
        raise PermissionError("Read-only file system")

    for path in tmp_path.rglob("*.nbi"):
        path.write_bytes(b"")
    # Permissions would not stop a test that runs as root.
    monkeypatch.setattr(refused, refuse)
    with pytest.warns(UserWarning, match="cannot keep its compiled code"):
        assert [start_and_count_compilations() for _ in range(2)] == [2, 2]
