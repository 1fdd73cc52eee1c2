"""Seeing whether an input reached the code that a test is about."""


def results_of(monkeypatch, owner, name):
    """A list that gains the result of each later call of the function."""
    function, results = getattr(owner, name), []

    def recording(*arguments, **options):
        results.append(function(*arguments, **options))
        return results[-1]

    monkeypatch.setattr(owner, name, recording)
    return results
