"""The Plan page."""

from twoec.app import shell
from twoec.app.plan import adding, keeping

shell.page(
    shell.Section("What to keep", keeping.show, keeping.Plan),
    shell.Section("What to add", adding.show, adding.Adding),
)
