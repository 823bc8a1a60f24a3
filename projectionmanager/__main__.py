from projectionmanager.decision_support.start import main

main()
