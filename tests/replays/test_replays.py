import json
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests.graphs import strong_graphs
from twoec.render.payload import deck_data
from twoec.render.placement import place
from twoec.replays import pruning
from twoec.replays.replay import replay
from twoec.scenes.words import plain
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_a_replay_ends_at_the_solvers_result(name, monkeypatch):
    solver = twoec.SOLVERS[name]
    monkeypatch.setattr(pruning, "MOST_RECORDED", 25)
    for seed, (g, start) in enumerate(strong_graphs(40, max_n=14)):
        g, settings = replace(g, start=g.number(start)), Settings(seed, None, seed % 3 > 0, seed % 2 > 0)
        deck = replay(g, solver, settings, Control())
        steps = deck.tracks[0].steps
        kept = np.zeros(g.m, bool)
        for step in steps:
            if step.key == "start":
                kept[step.panels[1].edges["kept"]] = True
            kept[list(step.added)], kept[list(step.removed)] = True, False
            assert plain(step.caption)
        assert sorted(deck.graph.pairs(kept)) == sorted(settings.run(g, solver, Control()).edges), seed
        assert len({step.key for step in steps}) == len(steps)
        if seed % 8 == 0:
            assert json.dumps(deck_data(deck, place(g)))
