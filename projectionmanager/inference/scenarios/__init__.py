"""A scenario, from its inputs to its result. Start at `scenario`, which calls in turn:

borrowing         a place's rates, for whatever the scenario leaves open (called first, if any)
base              the ages, sexes and periods, and the people at the start
mortality         a life table for each period
fertility         rates by age of mother, and the sex ratio at birth, for each period
migration         net migrants for each period
variants          the UN's standard changes to these
cohort_component  the projection itself; `olabode` is the paper's
indicators        its summary measures

`needs`, `suggestion` and `draws` go on from a finished projection.
"""
