"""The two rules of twoec/app/shared/server/launch.py, which let the server's threads import at the same time."""

import ast
import importlib
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from twoec.home import HOME

SCRIPTS = [HOME / "app.py", *sorted((HOME / "pages").glob("*.py"))]
NEVER_IN_THE_SERVER = ("twoec/cli/", "twoec/bench/browser.py", "twoec/bench/classroom.py")
SERVER_SOURCE = [
    path
    for path in sorted((HOME / "twoec").rglob("*.py"))
    if not path.relative_to(HOME).as_posix().startswith(NEVER_IN_THE_SERVER)
]
LOADED_WITH_THE_SHELL = {"twoec", "streamlit", "numpy", *sys.stdlib_module_names}


def imports(node):
    """Each import that can run, as its line, its module, and the names that it takes from the module."""
    if isinstance(node, ast.Import):
        yield from ((node.lineno, alias.name, []) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield node.lineno, node.module, [alias.name for alias in node.names]
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def imports_of(path):
    return list(imports(ast.parse(path.read_text("utf-8"))))


def printed_by(code):
    return subprocess.run(
        [sys.executable, "-c", code], cwd=HOME, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


@pytest.fixture
def halted_package(tmp_path, monkeypatch):
    """A package whose loading stops half way, until the gate opens."""
    gate = SimpleNamespace(reached=threading.Event(), opened=threading.Event())
    (tmp_path / "halted").mkdir()
    (tmp_path / "halted/__init__.py").write_text(
        "import gate\ngate.reached.set()\ngate.opened.wait()\nANSWER = 42\n"
    )
    (tmp_path / "halted/part.py").write_text(
        "import gate, sys\nSEEN = getattr(sys.modules['halted'], 'ANSWER', None)\ngate.opened.set()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "gate", gate)
    yield gate
    del sys.modules["halted"], sys.modules["halted.part"]


def test_an_import_from_the_top_waits_for_a_package_that_another_thread_is_loading(halted_package):
    def enter_at_the_top():
        from halted import part

        return part.SEEN

    with ThreadPoolExecutor(2) as threads:
        threads.submit(importlib.import_module, "halted")
        halted_package.reached.wait()
        seen = threads.submit(enter_at_the_top)
        # Only a part that runs too early opens the gate itself; right code passes however long this takes.
        halted_package.opened.wait(0.5)
        halted_package.opened.set()
    assert seen.result() == 42


def test_every_library_is_entered_at_its_top():
    entries = [
        (f"{path.relative_to(HOME)}:{line}", module)
        for path in [*SERVER_SOURCE, *SCRIPTS]
        for line, module, _ in imports_of(path)
        if module.partition(".")[0] not in LOADED_WITH_THE_SHELL
    ]
    assert {"scipy", "pyvis", "pyarrow", "numba"} <= {module for _, module in entries}
    assert [(place, module) for place, module in entries if "." in module] == []


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_imports_the_shell_before_the_rest_of_twoec(script):
    """Write `import twoec.app.shell as shell`, which ruff sorts first. A bare `import twoec` loads nothing."""
    ours = (each[1:] for each in imports_of(script) if each[1].startswith("twoec"))
    module, names = next(each for each in ours if each != ("twoec", []))
    assert "twoec.app.shell" in (module, *(f"{module}.{name}" for name in names[:1]))


def test_the_shell_loads_every_package_of_ours_that_imports_its_own_modules():
    """Only such a package can be found half made, so threads may enter the others anywhere."""
    packages = {
        ".".join(path.parent.relative_to(HOME).parts): path
        for path in SERVER_SOURCE
        if path.stem == "__init__"
    }
    eager = {
        package
        for package, path in packages.items()
        if any(module.startswith(package) for _, module, _ in imports_of(path))
    }
    assert "twoec.formats" in eager
    assert eager <= set(printed_by("import sys, twoec.app.shell; print(*sys.modules)").split())


@pytest.mark.parametrize(
    "work",
    [
        "import twoec; twoec.blocks([(1, 2), (2, 1)] * 100_000)",
        "import numpy; from twoec.drawing.render import layout; layout._spread(numpy.eye(2))",
    ],
    ids=["numba", "scipy.spatial"],
)
def test_scipy_linalg_is_loaded_before_the_libraries_that_would_enter_it_in_the_middle(work):
    watch = """
import sys
asked = []
sys.addaudithook(lambda event, details: event == "import" and asked.append((details[0], "scipy.linalg" in sys.modules)))
"""
    report = """
print({was_begun for name, was_begun in asked if name.startswith("scipy.linalg.")})
"""
    assert printed_by(watch + work + report).strip() == "{True}"
