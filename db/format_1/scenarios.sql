CREATE TABLE scenarios (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    base_id INTEGER NOT NULL REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    end_year INTEGER NOT NULL,
    base_year REAL,
    step INTEGER CHECK (step IN (1, 5)),
    method TEXT NOT NULL,
    sex TEXT CHECK (sex IN ('male', 'female', 'both')),
    life_table_id INTEGER REFERENCES life_tables (id) DEFERRABLE INITIALLY DEFERRED,
    fertility_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    migration_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    migration_timing TEXT NOT NULL CHECK (migration_timing IN ('even', 'end')),
    shifting_patterns INTEGER NOT NULL,
    variant TEXT,
    controlled INTEGER NOT NULL,
    draws INTEGER NOT NULL CHECK (draws >= 0),
    seed INTEGER NOT NULL,
    base_error REAL NOT NULL CHECK (base_error >= 0),
    un_country TEXT NOT NULL,
    notes TEXT NOT NULL
);

CREATE TABLE scenarios_paths (
    owner_id INTEGER NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    quantity TEXT NOT NULL,
    year REAL NOT NULL,
    span INTEGER CHECK (span > 0),
    value REAL NOT NULL,
    PRIMARY KEY (owner_id, quantity, year)
);

CREATE TABLE scenarios_areas (
    owner_id INTEGER NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    population_id INTEGER REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    zone TEXT NOT NULL,
    tfr REAL CHECK (tfr >= 0),
    e0_male REAL CHECK (e0_male > 0),
    e0_female REAL CHECK (e0_female > 0),
    net_migration REAL,
    PRIMARY KEY (owner_id, position)
);
CREATE INDEX scenarios_areas_by_population ON scenarios_areas (population_id);
