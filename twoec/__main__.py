from twoec.cli import main

main()
