"""Every file or folder of the project that a comment, a docstring or a page of the manual cites exists."""

import ast
import io
import os
import re
import tokenize

from twoec.home import HOME

FOLDERS = ("twoec", "pages", "tests", "docs", "sample_graphs", ".streamlit")
FILES = [
    *(path for path in HOME.iterdir() if path.is_file()),
    *(path for folder in FOLDERS for path in (HOME / folder).rglob("*") if "__pycache__" not in path.parts),
]
KNOWN = [f"/{path.relative_to(HOME).as_posix()}{'/' * path.is_dir()}" for path in FILES] + [
    f"/{name}/" for name in FOLDERS
]
CITATION = re.compile(
    r"""(?<![\w./*<>-]) (?:
        [\w./-]*\w\.(?:py|js|ts|css|md|toml)                            # a source file
        | (?:twoec|pages|tests|docs|sample_graphs)/[\w./-]*\.\w+        # any file in one of our folders
        | (?<=`)\w[\w/]*/(?=`)                                          # a folder
    ) (?![\w/])""",
    re.VERBOSE,
)
NO_FILES = {"vis.js", "Cytoscape.js", "pages/NAME.py", "FILE.py", "old.py", "env/bin/"}
"""Other programs' names, placeholders, and what the reader creates."""


def prose(path):
    if path.suffix not in (".py", ".js", ".ts", ".css", ".md"):
        return []
    text = path.read_text("utf-8")
    if path.suffix == ".md":
        return [text]
    if path.suffix != ".py":
        return re.findall(r"(?<!:)//[^\n]*|/\*.*?\*/", text, re.DOTALL)
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    statements = (node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Expr))
    return [
        *(token.string for token in tokens if token.type == tokenize.COMMENT),
        *(str(node.value) for node in statements if isinstance(node, ast.Constant)),
    ]


def exists(cited, citing):
    """A path that starts with a dot is relative to the citing file. Any other may omit its leading folders."""
    if cited.startswith(("./", "../")):
        return os.path.exists(citing.parent / cited)
    return any(known.endswith(f"/{cited}") for known in KNOWN)


def test_every_cited_path_exists():
    citations = [(path, cited) for path in FILES for text in prose(path) for cited in CITATION.findall(text)]
    assert {".py", ".js", ".md"} <= {path.suffix for path, _ in citations}
    missing = [
        f"{path.relative_to(HOME)} cites {cited}"
        for path, cited in citations
        if cited not in NO_FILES and not exists(cited, path)
    ]
    assert not missing, "\n".join(missing)
