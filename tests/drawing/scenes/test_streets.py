import numpy as np

import twoec
from twoec.app.inspection.failure_pictures import parts_step, ranking_step
from twoec.checking.witnesses.tables import chain_table
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.formats.own.samples import samples
from twoec.graph.naming import edge_titles, vertex_titles
from twoec.lessons.ist_b.lesson import ist_walkthrough

TOWN = samples()["A town's streets"].graph


def edges_of(street):
    return [e for e, title in enumerate(edge_titles(TOWN)) if title == street]


def test_the_town_is_connected_and_its_junctions_can_be_told_apart():
    assert TOWN.largest_scc().n == TOWN.n == len(set(vertex_titles(TOWN)))
    assert {"Hospital", "School", "Station", "Fire station"} <= set(vertex_titles(TOWN))


def test_the_ranking_names_the_worst_street_and_gives_a_chain_one_rank():
    step = ranking_step(Studio(TOWN), of_vertices=False)
    assert plain(step.title) == "The weakest street is Old Bridge"
    assert plain(step.caption).startswith("The worst is Old Bridge (West Quay → Riverside Drive): ")
    (panel,), chain = step.panels, set(edges_of("Hospital Road"))
    assert chain <= set(panel.edges["worst"].tolist())
    assert (len(chain), len(chain & set(panel.edge_tags)), len(panel.edge_tags)) == (5, 1, 10)


def test_a_failed_edge_is_the_subject_and_tells_of_its_chain():
    e = edges_of("Hospital Road")[2]
    step = parts_step(Studio(TOWN), e, is_vertex=False)
    assert list(step.subject) == [TOWN.arcs.tail[e], TOWN.arcs.head[e]]
    assert "→ Hospital)" in plain(step.caption)
    assert plain(step.caption).endswith("Losing any of the 5 edges in its chain does the same.")


def test_the_entries_cover_every_strong_bridge():
    structure = Studio(TOWN).structure
    table = chain_table(TOWN, structure.edge_failures, structure.chains)
    assert table.edges.sum() == len(twoec.failures(TOWN)) > len(table)
    assert np.array_equal(table["rank"], np.arange(len(table)) + 1)
    farm = table[table.street == "Farm Lane"].iloc[0]
    assert (farm["from"], farm.to, farm.edges, "⇄" in farm.ids) == ("South Wall", "The Green", 2, True)


def test_the_lesson_gives_a_long_title_once_and_then_a_letter():
    steps = ist_walkthrough(Studio(TOWN)).tracks[0].steps
    step = next(step for step in steps if plain(step.title) == "Shrink all but T(s)")
    assert plain(step.caption).startswith("Here s is Town hall. The auxiliary graph Gs keeps T(s)")
    assert plain(step.caption).count("Town hall") == 1
