from playwright.sync_api import expect

import twoec
from tests.browser.actions import READY, click_vertex, go_to, rerun, upload
from twoec.bench.browser import screen_point

STREETS = """from,to,name,length
Depot,School,Mill Lane,300
Depot,School,Back Lane,200
School,Clinic,High Street,400
Clinic,Depot,Quay,500
Clinic,Farm,Farm Road,900
Farm,Depot,Long Lane,800
Farm,Quarry,Track,700
"""


def test_from_an_upload_to_a_downloaded_plan(visit, address, tmp_path):
    page = visit(address, READY)
    upload(page, "town.csv", STREETS)
    go_to(page, "Plan")
    expect(
        page.get_by_text("Keep 3,800 of 3,800 in length. Nothing shorter keeps the promise.")
    ).to_be_visible()
    expect(page.locator(".tw-caption")).to_contain_text("2 parts")
    farm = screen_point(page, "Farm")
    for place in ("Depot", "Clinic"):
        with rerun(page):
            click_vertex(page, place)
    expect(
        page.get_by_text("Keep 3,100 of 3,800 in length. Nothing shorter keeps the promise.")
    ).to_be_visible()
    with rerun(page):
        page.get_by_text("Cheaper: safe pairs stay safe").click()
    expect(
        page.get_by_text("Keep 1,100 of 3,800 in length. Nothing shorter keeps the promise.")
    ).to_be_visible()
    assert screen_point(page, "Farm") == farm

    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="The plan").click()
    download.value.save_as(tmp_path / "plan.csv")
    (tmp_path / "town.csv").write_text(STREETS)
    town, plan = (twoec.read_graph(tmp_path / name, keep_parallel=True) for name in ("town.csv", "plan.csv"))
    best = twoec.solve(town, "exact-b", weight="length", terminals=["Depot", "Clinic"]).subgraph
    assert (plan.edges, plan.edge_columns) == (best.edges, best.edge_columns)
    assert plan.edge_columns["name"].tolist() == ["Back Lane", "High Street", "Quay"]
    assert plan.vertices == ["Depot", "School", "Clinic"]
