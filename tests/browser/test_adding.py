"""From a file of candidates to a graph that has them, and connecting a map."""

from playwright.sync_api import expect

from tests.browser.actions import choose, press, rerun, upload

READY = "[data-testid=stMain] .tw-player"


def test_candidates_from_a_file_are_downloaded_and_added(visit, address):
    page = visit(f"{address}/plan?section=What to add", READY)
    upload(page, "path.txt", "a b\nb a\nb c\nc b\n")
    choose(page, "What may be added", "New edges from a file")
    offers = {"name": "offers.csv", "mimeType": "text/csv", "buffer": b"from,to,cost\na,c,5\nc,a,2\na,c,4\n"}
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(offers)
    expect(page.get_by_text("Add 2 edges, at a total cost of 6")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.path().read_text("utf-8-sig").split() == ["cost,source,target", "2,c,a", "4,a,c"]
    page.get_by_role("button", name="Add 2 edges to the graph").click()
    expect(page.get_by_text("No candidate would help.")).to_be_visible()


def test_a_map_is_connected_by_making_streets_two_way(visit, address):
    page = visit(address, READY)
    upload(page, "town.csv", "from,to,name,length\n1,2,High Street,5\n2,3,Mill Lane,7\n1,3,Ash Road,20\n")
    expect(page.get_by_role("button", name="Add 1 edge to connect it")).to_be_hidden()
    with rerun(page):
        press(page, "Make streets two-way to connect it")
    expect(page.get_by_text("Made 2 one-way edges two-way, at a total length of 12")).to_be_visible()


def test_a_street_without_a_length_does_not_stop_making_streets_two_way(visit, address):
    page = visit(address, READY)
    upload(page, "town.csv", "from,to,name,length\n1,2,High Street,5\n2,3,Mill Lane,\n1,3,Ash Road,20\n")
    with rerun(page):
        press(page, "Make streets two-way to connect it")
    expect(page.get_by_text("Made one one-way edge two-way. No less would do.")).to_be_visible()
    expect(page.get_by_text("Edges were counted, because some have no usable length.")).to_be_visible()
