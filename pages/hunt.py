from twoec.ui import hunt_page, shell

shell.page(hunt_page.show)
