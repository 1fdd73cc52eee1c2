"""How a function becomes a command."""

import inspect
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import is_dataclass
from itertools import chain
from typing import Any, get_args

import typer

from twoec.cli.outputs import require_safe
from twoec.errors import only_the_largest


def typer_command(function: Callable[..., None]) -> Any:
    """The command that runs the function, once its -o has been found safe.

    Typer makes one option of each parameter. Here a parameter may also stand for a group of options that several
    commands share. Its annotation then names what makes its value from them: a dataclass such as `Input`, or a
    function. `Annotated[Input, "start"]` leaves out the option `start`.
    """
    declared = inspect.signature(function).parameters
    groups: dict[str, Any] = {}
    options = {name: [parameter] for name, parameter in declared.items()}
    for name, parameter in declared.items():
        for part in (parts := get_args(parameter.annotation) or [parameter.annotation]):
            if is_dataclass(part) or inspect.isfunction(part):
                groups[name] = part
                shared = inspect.signature(groups[name]).parameters.values()
                options[name] = [option for option in shared if option.name not in parts]

    def run(ctx: typer.Context, **given: Any) -> None:
        require_safe(ctx)
        with nullcontext() if "each_scc" in given else only_the_largest():
            for name, group in groups.items():
                given[name] = group(**{option.name: given.pop(option.name) for option in options[name]})
            function(**given)

    every = [inspect.signature(run).parameters["ctx"], *chain(*options.values())]
    run.__signature__ = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in every])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in every}
    alone = typer.Typer(add_completion=False, rich_markup_mode=None)
    alone.command(help=inspect.getdoc(function))(run)
    return typer.main.get_command(alone)
