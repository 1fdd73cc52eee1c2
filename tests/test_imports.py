"""The layers of docs/code.md, checked on the source."""

import ast
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest

import twoec
from twoec.home import HOME

LAYERS = [
    "home lazy memory notebook stopping totals errors",
    "kernels",
    "graph",
    "formats structure",
    "solvers",
    "problems",
    "drawing",
    "checking",
    "lessons",
    "api warmup",
    "twoec",  # The package's own __init__, which hands out the names of the layers before it.
    "bench",
    "app",
    "cli pages",
    "__main__",
]
HEIGHT = {name: height for height, layer in enumerate(LAYERS) for name in layer.split()}
FILES = {
    ".".join(path.relative_to(HOME).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("twoec", "pages")
    for path in (HOME / folder).rglob("*.py")
}


def names_used(source):
    """The dotted names that the source imports, inside functions too, or reaches through the package."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module, names, level):
                assert not level, f"a relative import of {module}"
                yield from (f"{module}.{alias.name}" for alias in names)
            case ast.Attribute(ast.Name("twoec"), name):
                yield f"twoec.{name}"
            case ast.Call(function, [ast.Constant(str(name)) | ast.JoinedStr([ast.Constant(name), *_]), *_]):
                if ast.unparse(function).endswith(("import_module", "__import__")):
                    yield name


def imports_of(module, source):
    for name in names_used(source):
        while name and name not in FILES:
            name = name.rpartition(".")[0]
        if name and name != module:
            yield module, name


IMPORTS = nx.DiGraph(
    edge for name, path in FILES.items() for edge in imports_of(name, path.read_text("utf-8"))
)


def is_upward(module, other):
    own, theirs = (name.removeprefix("twoec.").partition(".")[0] for name in (module, other))
    return own != theirs and HEIGHT[theirs] >= HEIGHT[own]


def test_imports_run_one_way():
    assert IMPORTS.has_edge("twoec.api", "twoec.solvers.solution")
    assert any(module.startswith("pages.") for module in IMPORTS)
    assert [edge for edge in IMPORTS.edges if is_upward(*edge)] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("twoec.graph.arcs", "import twoec"),
        ("twoec.graph.arcs", "from twoec import solve"),
        ("twoec.graph.arcs", "import twoec.errors\ntwoec.api.draw(g)"),
        ("twoec.graph.arcs", "def late():\n    from twoec.drawing.render import preview"),
        ("twoec.graph.arcs", "importlib.import_module('twoec.api')"),
        ("twoec.graph.arcs", "importlib.import_module(f'twoec.bench.{suite}')"),
        ("twoec.bench.measure", "import twoec\ntwoec.cli.main()"),
    ],
)
def test_an_upward_import_is_seen_however_it_is_written(module, source):
    assert any(is_upward(*edge) for edge in imports_of(module, source))


def test_there_is_no_import_circle():
    assert [circle for circle in nx.strongly_connected_components(IMPORTS) if len(circle) > 1] == []


def test_no_folder_is_crowded():
    sources = [*FILES.values(), *(HOME / "twoec").rglob("*.js")]
    sizes = Counter(path.parent for path in sources if path.stem != "__init__")
    assert {folder: size for folder, size in sizes.items() if size > 18} == {}


def test_no_module_hides_a_public_name():
    assert not set(twoec.__all__) & set(HEIGHT)
    assert all(getattr(twoec, name) for name in twoec.__all__)
    assert not hasattr(twoec, "nothing")


@pytest.mark.parametrize(
    ("arguments", "output", "also_spared"),
    [
        (["-c", "import twoec; print(twoec.__version__)"], twoec.__version__, {"numpy"}),
        (["-c", "from twoec import *; print(len(SOLVERS))"], str(len(twoec.SOLVERS)), set()),
        (["-m", "twoec", "--version"], f"twoec {twoec.__version__}", {"numpy"}),
        (["-m", "twoec", "--help"], "Commands:", {"numpy"}),
        (["-m", "twoec", "solve", "--help"], "test2edp,", set()),
    ],
)
def test_heavy_libraries_wait_for_their_first_use(arguments, output, also_spared):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *arguments], capture_output=True, text=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert output in run.stdout
    assert "twoec" in loaded
    assert not loaded & {
        "numba",
        "streamlit",
        "pyvis",
        "pandas",
        "networkx",
        "scipy",
        "highspy",
        *also_spared,
    }
