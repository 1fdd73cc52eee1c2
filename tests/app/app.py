"""The real pages, run by Streamlit's AppTest, without a server or a browser."""

import json

from streamlit.testing.v1 import AppTest

from twoec.formats.own import link
from twoec.home import HOME


def opened(page, graph=None, **parameters):
    app = AppTest.from_file(HOME / "app.py", default_timeout=120)
    app.query_params.update(parameters, **({"g": link.pack(graph, "Test")} if graph else {}))
    return settled(app.switch_page(f"pages/{page}.py"))


def settled(app):
    """Runs the page until no job is left for it to wait for."""
    while app.run().get("progress"):
        pass
    assert not app.exception
    return app


def mounted(app, kind):
    """The data that the page sent to the player's parts of this kind."""
    sent = [element.proto.bytes for element in app.get("bidi_component")]
    return [data for data in map(json.loads, filter(None, sent)) if data["kind"] == kind]


def widget(app, kind, label):
    (found,) = (each for each in app.get(kind) if each.label == label)
    return found


def upload(app, name, text):
    app.sidebar.get("file_uploader")[0].set_value((name, text.encode(), "text/plain"))
    return settled(app)


def graph_of(app):
    return app.session_state["visitor"].document.graph
