from playwright.sync_api import expect

from tests.browser.actions import choose, click_vertex, drawn_edges, go_to, sidebar, upload
from tests.browser.test_keeping import HOSTILE, HOSTILE_FILE

TRIPS = "id,driver,start city,end city\n1,Ann,Łódź,Oslo\n2,Bo,Oslo,Łódź\n3,Ann,Oslo,Łódź\n"


def test_the_preview_lets_the_user_choose_columns_and_encoding(visit, address):
    page = visit(address)
    upload(page, "trips.csv", TRIPS.encode("cp1250"))
    expect(page.get_by_role("alert").first).to_contain_text("Choose the two columns")
    expect(sidebar(page)).to_contain_text("12 vertices")
    choose(page, "Encoding", "Central European")
    choose(page, "Edges from", "start city")
    choose(page, "Edges to", "end city")
    expect(sidebar(page)).to_contain_text("One repeated edge was dropped")
    assert drawn_edges(page) == [("Łódź", "Oslo"), ("Oslo", "Łódź")]
    page.get_by_text("Keep repeated edges").click()
    expect(sidebar(page)).to_contain_text("2 vertices, 3 edges")


def test_visitors_have_their_own_graphs_and_labels_stay_text(visit, address):
    page, other = visit(address), visit(address)
    upload(page, "<i>*x*.csv", HOSTILE_FILE)
    expect(sidebar(page)).to_contain_text("<i>*x*.csv")
    for each in (page, other):
        go_to(each, "Explore")
    expect(sidebar(other)).to_contain_text("12 vertices")
    click_vertex(page, HOSTILE[0])
    click_vertex(page, HOSTILE[3])
    expect(page.locator(".tw-title")).to_have_text("</script> and <b>x</b> share no block")
    page.get_by_role("textbox", name="The other").fill("**$a$** :red[x]")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("no vertex '**$a$** :red[x]'")
