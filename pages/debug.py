"""The Debug page: check an answer, or hunt for the graph on which a solver does worst."""

import twoec.app.shell as shell
from twoec.app.debug import answer, hunt

shell.page(
    shell.Section("Check my answer", answer.show, answer.Answer),
    shell.Section("Hunt", hunt.show, hunt.Hunt, draws_graph=False),
)
