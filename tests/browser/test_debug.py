"""Checking an answer on the Debug page."""

from playwright.sync_api import expect

import twoec
from tests.browser.actions import choose, go_to, press, upload
from twoec.checking.kinds.table import KINDS
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Task


def test_a_fault_is_drawn_beside_the_truth_and_leads_into_the_lesson(visit, address):
    page = visit(f"{address}/debug")
    title = page.locator(".tw-title")
    choose(page, "Your answer is", "The blocks")
    page.get_by_role("textbox", name="Or pasted").fill("e f i j\nd g h k")
    press(page, "Check")
    expect(title).to_have_text("Wrong: c and e share a block")
    expect(page.locator(".tw-panel-title")).to_contain_text(["Yours", "The truth", "From c to e"])
    page.get_by_role("button", name="See it in the lesson").click()
    expect(title).to_have_text("Remove the bridge, read off the blocks")
    go_to(page, "Debug")
    expect(title).to_have_text("Wrong: c and e share a block")


def test_a_wrong_stage_opens_its_own_chapter_on_a_large_graph(visit, address):
    page = visit(f"{address}/debug")
    # Each triangle of this chain is one tree of the decomposition.
    edges = [(v + i, v + j) for v in range(0, 2400, 3) for i in range(3) for j in range(3) if i != j]
    edges += [edge for v in range(0, 2397, 3) for edge in ((v, v + 3), (v + 3, v))]
    upload(page, "chain.csv", "source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))
    graph = twoec.Digraph.from_edges(edges)
    lines = KINDS["auxiliary"](graph, Task(graph.arcs, BLOCKS), []).truth()
    lines.remove((1500, 1500, 1497))
    choose(page, "Your answer is", "The auxiliary graphs")
    expect(page.locator(".tw-title")).to_have_text("Check the auxiliary graphs")
    text = "\n".join(f"{r} {u} {v}" for r, u, v in lines)
    field = page.get_by_test_id("stMain").locator("input[type=file]")
    field.set_input_files({"name": "mine.txt", "mimeType": "text/plain", "buffer": text.encode()})
    expect(page.locator(".tw-title")).to_have_text("Wrong: the auxiliary graph of 1500")
    expect(page.get_by_text(f"Score: {len(lines):,} of {len(lines) + 1:,} edges.")).to_be_visible()
    page.get_by_role("button", name="See it in the lesson").click()
    expect(page.locator(".tw-title")).to_have_text("Shrink all but T(1500)")
