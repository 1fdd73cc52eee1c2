"""The Compare page."""

from twoec.app import shell
from twoec.app.compare import benchmarks, this_graph

shell.page(
    shell.Section("This graph", this_graph.show, this_graph.Compare),
    shell.Section("Benchmarks", benchmarks.show, benchmarks.Benchmarks, draws_graph=False),
)
