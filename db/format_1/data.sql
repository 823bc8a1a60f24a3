-- Areas, data sets, and a table of figures for each subject.
-- In those tables year is NULL for undated figures, age is NULL for totals, width is NULL for the
-- open group, and value is NULL where it is missing. Counts are persons; rates are per person.

CREATE TABLE areas (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    parent_id INTEGER REFERENCES areas (id)
);
CREATE UNIQUE INDEX areas_by_name ON areas (ifnull(parent_id, 0), name);

CREATE TABLE data_sets (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    area_id INTEGER REFERENCES areas (id),
    span INTEGER CHECK (span > 0),
    scale REAL NOT NULL CHECK (scale > 0),
    source_file TEXT NOT NULL,
    source_sheet TEXT NOT NULL,
    source_range TEXT NOT NULL,
    source_date TEXT NOT NULL,
    source_credit TEXT NOT NULL,
    source_made_from TEXT NOT NULL,
    notes TEXT NOT NULL
);

CREATE TABLE margins (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    not_stated REAL,
    stated_totals REAL
);
CREATE UNIQUE INDEX margins_key ON margins (data_set_id, ifnull(year, 0), sex);

CREATE TABLE populations (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL CHECK (value >= 0)
);
CREATE UNIQUE INDEX populations_key ON populations (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));

CREATE TABLE deaths (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL CHECK (value >= 0)
);
CREATE UNIQUE INDEX deaths_key ON deaths (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));

CREATE TABLE mortality_rates (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL CHECK (value >= 0)
);
CREATE UNIQUE INDEX mortality_rates_key ON mortality_rates (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));

CREATE TABLE fertility_rates (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL CHECK (value >= 0)
);
CREATE UNIQUE INDEX fertility_rates_key ON fertility_rates (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));

CREATE TABLE births_and_children (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL CHECK (value >= 0)
);
CREATE UNIQUE INDEX births_and_children_key ON births_and_children (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));

CREATE TABLE migration (
    data_set_id INTEGER NOT NULL REFERENCES data_sets (id) ON DELETE CASCADE,
    year REAL,
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    age INTEGER CHECK (age >= 0),
    width INTEGER CHECK (width > 0),
    value REAL
);
CREATE UNIQUE INDEX migration_key ON migration (data_set_id, ifnull(year, 0), sex, ifnull(age, -1));
