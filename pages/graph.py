from twoec.ui import graph_page, shell

shell.page(graph_page.show)
