"""What an Intel Mac needs, which the other tests do not run on."""

import re

import pytest

from twoec.home import HOME


@pytest.mark.parametrize("name", ["README.md", "Makefile", "docs/hosting.md"])
def test_the_install_commands_choose_wheels(name):
    commands = re.findall(r"pip install [^`\n]*", (HOME / name).read_text("utf-8"))
    assert commands and all("--prefer-binary" in command for command in commands)
