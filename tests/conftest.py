import pytest

from twoec.kernels.running import ENGINE

# Otherwise the way in which a test's kernels run would depend on the tests before it.
ENGINE.compile_from_now_on()


@pytest.fixture(params=["compiled", "as Python"])
def both_ways(request, monkeypatch):
    """Gives whether the kernels are compiled. As Python, a test of large graphs may take fewer of them."""
    monkeypatch.setattr(ENGINE, "may_compile", request.param == "compiled")
    return ENGINE.may_compile
