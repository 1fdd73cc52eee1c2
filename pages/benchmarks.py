from twoec.ui import benchmarks_page, shell

shell.page(benchmarks_page.show)
