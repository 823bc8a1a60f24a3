CREATE TABLE trends (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    end_year INTEGER NOT NULL,
    fit TEXT NOT NULL,
    reference_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    scenario_id INTEGER REFERENCES scenarios (id) DEFERRABLE INITIALLY DEFERRED,
    notes TEXT NOT NULL
);

CREATE TABLE trends_census_ids (
    owner_id INTEGER NOT NULL REFERENCES trends (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value INTEGER NOT NULL REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (owner_id, position)
);

CREATE TABLE trends_models (
    owner_id INTEGER NOT NULL REFERENCES trends (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (owner_id, position)
);

CREATE TABLE trends_parameters (
    owner_id INTEGER NOT NULL REFERENCES trends (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    model TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (owner_id, position)
);
