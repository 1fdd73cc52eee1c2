from twoec.formats import read_bytes

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
NUMBERS = [("1", "2"), ("2", "3"), ("3", "1")]


def read(content, name="", **options):
    return read_bytes(content.encode() if isinstance(content, str) else content, name, **options)


def said(graph):
    return " ".join(graph.notices)
