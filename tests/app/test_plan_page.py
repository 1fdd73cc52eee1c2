"""The Plan page says what it has found, in the user's own terms."""

import re
from collections import Counter

import pytest

import twoec
from tests.app.app import graph_of, mounted, opened, settled, upload, widget
from tests.app.test_question import STREETS, sentence
from twoec import Digraph
from twoec.app.plan import pictures
from twoec.app.shared.widgets.common import usual_weight
from twoec.drawing.render.palette import EDGE_STYLES
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.problems.registry import PROBLEMS

# The cheapest round trip is a → b → c → a. It leaves one direction of two streets, and none of Back Lane.
TRIANGLE = """from,to,name,length,cost
a,b,High Street,1,1
b,a,High Street,5,1
b,c,Mill Lane,1,1
c,b,Mill Lane,5,1
c,a,Quay,1,1
a,b,Back Lane,9,1
c,d,Farm Road,3,1
d,c,Farm Road,3,1
d,e,Track,4,1
e,d,Track,4,1
"""
ONE_WAY = "from,to,length_m,cost\na,b,700,1\nb,c,800,1\nc,a,900,1\nc,d,600,1\n"


def drawn(app):
    """The step on the map, its panel, and the role of each edge."""
    deck = mounted(app, "player")[0]["deck"]
    step, (panel,) = deck["tracks"][0]["steps"][0], deck["panels"]
    return step, panel, [list(EDGE_STYLES)[ord(letter) - ord("a")] for letter in panel["roles"]]


def texts(app):
    return " ".join(each.value for each in [*app.markdown, *app.caption]).replace("\\", "")


def test_the_page_counts_streets_and_draws_one_that_keeps_one_direction_as_one_way():
    app = upload(opened("plan"), "town.csv", TRIANGLE)
    widget(app, "radio", "Promise").set_value("B")
    widget(app, "multiselect", "Places that matter").set_value(["a", "d"])
    assert sentence(settled(app)) == (
        "Keep 9 of 36 in length, counting each direction. "
        "That closes 2 streets and makes 2 one-way. Nothing shorter keeps the promise."
    )
    assert "| Streets | 6 | 4 |" in texts(app)
    _, panel, roles = drawn(app)
    assert roles == [*["one-way", "faint"] * 2, "first", "faint", "first", "first", "faint", "faint"]
    assert list(panel["edgeTags"].values()) == list("1515193344")


def test_only_a_street_that_closes_is_painted_as_not_needed_in_the_sample_town():
    town = samples()["A town's streets"].graph
    app = opened("plan", town)
    roles = dict(zip(town.edges, drawn(app)[2], strict=True))
    streets = Counter((role, roles.get((v, u))) for (u, v), role in roles.items())
    closed, one_way = (
        streets["dropped", None] + streets["dropped", "dropped"] // 2,
        streets["one-way", "faint"],
    )
    assert {other for role, other in streets if role == "dropped"} <= {None, "dropped"}
    assert min(closed, one_way) > 1
    assert f"each direction. That closes {closed} streets and makes {one_way} one-way." in sentence(app)


def test_the_sample_town_s_link_has_its_street_names():
    app = opened("graph")
    widget(app, "selectbox", "Sample graph").set_value("A town's streets")
    town, linked = graph_of(settled(app)), link.unpack(mounted(app, "address")[0]["query"]["g"]).graph
    assert linked.edge_columns["name"].tolist() == town.edge_columns["name"].tolist()
    assert linked.vertex_columns == town.vertex_columns


@pytest.mark.parametrize(
    ("columns", "chosen"),
    [
        ("speed_km_h length", "length"),
        ("id cost", "cost"),
        ("cost Shape_Leng", "Shape_Leng"),
        ("max_length km", "km"),
        ("speed_km_h wavelength district_id lanes", None),
    ],
)
def test_the_usual_weight_is_chosen_by_its_whole_name(columns, chosen):
    assert usual_weight(Digraph.from_edges([(0, 1, dict.fromkeys(columns.split(), 1))])) == chosen


@pytest.mark.parametrize(("last", "words"), [("cost", "at a total cost of 5:"), ("lanes", "Add one edge:")])
def test_candidates_have_their_column_chosen_by_the_same_rule(last, words):
    app = upload(opened("plan", section="What to add", candidates="file"), "path.txt", "a b\nb c\n")
    offers = f"id,from,to,{last}\n1,c,a,9\n2,c,a,5\n".encode()
    app.main.get("file_uploader")[0].set_value(("offers.csv", offers, "text/csv"))
    assert words in texts(settled(app))
    assert widget(app, "selectbox", "Minimise").options == ["the number of edges", last]


def test_what_to_add_names_its_gains_and_its_unit_and_leaves_the_other_plan_alone():
    app = upload(opened("plan", section="What to add"), "town.csv", ONE_WAY)
    assert "3,000 m: the 2 parts that no round trip joins would become 1, and 3 more pairs" in texts(app)
    assert "The cost includes joining the parts" in texts(app)
    widget(app, "text_input", "Budget, in metres").set_value("2,500")
    assert "2,400 m: 3 more pairs" in texts(settled(app))
    widget(app, "selectbox", "Minimise").set_value("")
    assert widget(settled(app), "text_input", "Budget, in edges")
    assert app.session_state["visitor"].request.weight == "length_m"
    assert widget(opened("plan", **mounted(app, "address")[0]["query"]), "text_input", "Budget, in edges")


def test_a_street_that_must_stay_far_from_the_places_is_said_to_be_apart():
    app = upload(opened("plan"), "town.csv", TRIANGLE)
    widget(app, "multiselect", "Places that matter").set_value(["a", "b"])
    widget(settled(app), "multiselect", "Must stay").set_value(["Track", "High Street"])
    step, _, roles = drawn(settled(app))
    assert (roles[:2], roles[-2:]) == (["second"] * 2, ["bridge"] * 2)
    assert "must stay, but the plan has no round trip there" in str(step["caption"])
    places = widget(app, "multiselect", "Places that matter")
    places.set_value([*places.value, "e"])
    step, _, roles = drawn(settled(app))
    assert roles[-2:] == ["second"] * 2
    assert "must stay" not in str(step["caption"])


def test_the_place_that_the_others_cannot_reach_is_marked_even_if_it_was_chosen_first():
    app = upload(opened("plan"), "town.csv", STREETS)
    widget(app, "multiselect", "Places that matter").set_value(["d", "a"])
    assert "No round trip joins place 1 to place 2" in sentence(settled(app))
    panel = drawn(app)[1]
    assert (panel["vertices"]["lost"], panel["vertexTags"]) == ([3], {"3": "1: no round trip", "0": "2"})


def test_why_answers_without_the_words_of_solvers():
    town, kinds = samples()["A town's streets"].graph, set()
    studio = Studio(town)
    for problem in "BF":
        solution = twoec.solve(town, "match", problem=problem, weight="length", keep="bus_route")
        for edge in range(0, town.m, 7):
            shown = pictures.Shown((), (), (), solution, edge, "Click", PROBLEMS[problem].plan)
            caption = plain(pictures.plan_step(studio, shown).caption)
            assert not re.search("program|search|Match|cut|block|connected|subgraph|edge", caption)
            kinds.add(kind := re.search(r"\) ([a-z ]+):", caption)[1])
            assert (kind == "can go") != solution.kept[edge]
    assert kinds == {"must stay", "is a backup", "is needed", "can go"}
