from projectionmanager.decision_support.cli.main import main

main()
