from twoec.ui import explore_page, shell

shell.page(explore_page.show)
