"""Life tables and cohort-component projections for demographers."""
