from twoec.ui import compare_page, shell

shell.page(compare_page.show)
