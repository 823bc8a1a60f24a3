-- How each estimate from tables is made. Its figures are computed, not stored.
CREATE TABLE indirect (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    method TEXT NOT NULL,
    life_table_id INTEGER REFERENCES life_tables (id) DEFERRABLE INITIALLY DEFERRED,
    sex TEXT CHECK (sex IN ('male', 'female', 'both')),
    first_age INTEGER,
    last_age INTEGER,
    line TEXT NOT NULL,
    censuses TEXT NOT NULL,
    direction TEXT NOT NULL,
    age_at TEXT NOT NULL,
    family TEXT NOT NULL,
    mean_age REAL,
    open_expectancy REAL,
    notes TEXT NOT NULL
);
CREATE TABLE indirect_data_ids (
    owner_id INTEGER NOT NULL REFERENCES indirect (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value INTEGER NOT NULL REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (owner_id, position)
);
CREATE TABLE indirect_added (
    owner_id INTEGER NOT NULL REFERENCES indirect (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (owner_id, position)
);
CREATE TABLE indirect_dropped (
    owner_id INTEGER NOT NULL REFERENCES indirect (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (owner_id, position)
);
CREATE TABLE indirect_child_mortality (
    owner_id INTEGER NOT NULL REFERENCES indirect (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (owner_id, position)
);
CREATE TABLE indirect_adult_mortality (
    owner_id INTEGER NOT NULL REFERENCES indirect (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (owner_id, position)
);

-- The figures that the user has ticked or unticked on the chart of the evidence.
CREATE TABLE verdicts (
    id INTEGER PRIMARY KEY,
    item_id INTEGER NOT NULL,
    figure TEXT NOT NULL,
    trusted INTEGER NOT NULL
);

CREATE TABLE scenarios_evidence_ids (
    owner_id INTEGER NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value INTEGER NOT NULL,
    PRIMARY KEY (owner_id, position)
);
