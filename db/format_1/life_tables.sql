-- References between items are checked at the end of a transaction, which may rewrite several.

CREATE TABLE life_tables (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    basis TEXT NOT NULL,
    mortality_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    population_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    ax_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    open_rate_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    standard_id INTEGER REFERENCES life_tables (id) DEFERRABLE INITIALLY DEFERRED,
    sex TEXT CHECK (sex IN ('male', 'female', 'both')),
    family TEXT NOT NULL,
    method TEXT NOT NULL,
    radix REAL CHECK (radix > 0),
    old_age_law TEXT,
    open_age INTEGER NOT NULL,
    grouping TEXT,
    notes TEXT NOT NULL
);

CREATE TABLE life_tables_levels (
    owner_id INTEGER NOT NULL REFERENCES life_tables (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    e0 REAL,
    child_mortality REAL CHECK (child_mortality BETWEEN 0 AND 1),
    adult_mortality REAL CHECK (adult_mortality BETWEEN 0 AND 1),
    alpha REAL,
    beta REAL,
    PRIMARY KEY (owner_id, position)
);

-- Results, rewritten with every change to their inputs, for users to query.
-- SQL does not tell lx from Lx, so those two have words for names.
CREATE TABLE life_table_rows (
    life_table_id INTEGER NOT NULL REFERENCES life_tables (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER NOT NULL CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    mx REAL,
    ax REAL,
    qx REAL CHECK (qx BETWEEN 0 AND 1),
    px REAL,
    survivors REAL CHECK (survivors >= 0),
    dx REAL,
    person_years REAL,
    Tx REAL,
    ex REAL,
    Sx REAL
);
CREATE UNIQUE INDEX life_table_rows_key ON life_table_rows (life_table_id, ifnull(year, 0), sex, age);
