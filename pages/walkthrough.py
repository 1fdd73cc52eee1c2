from twoec.ui import shell, walkthrough_page

shell.page(walkthrough_page.show)
