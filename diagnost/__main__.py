from diagnost.cli import main

main()
