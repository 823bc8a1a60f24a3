"""What all layers speak: ages, sex, data sets, scenarios, results and errors."""
