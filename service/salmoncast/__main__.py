from salmoncast.cli import main

main()
