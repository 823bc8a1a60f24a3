CREATE TABLE rules (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    condition TEXT NOT NULL,
    concludes TEXT NOT NULL,
    severity TEXT NOT NULL CHECK (severity IN ('info', 'warning', 'error')),
    message TEXT NOT NULL,
    why TEXT NOT NULL,
    advice TEXT NOT NULL,
    source TEXT NOT NULL,
    remedy TEXT,
    enabled INTEGER NOT NULL,
    built_in INTEGER NOT NULL
);

CREATE TABLE needs (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    sector TEXT NOT NULL,
    counted TEXT NOT NULL,
    "of" TEXT NOT NULL,
    first_age INTEGER NOT NULL CHECK (first_age >= 0),
    last_age INTEGER CHECK (last_age >= first_age),
    sex TEXT NOT NULL CHECK (sex IN ('male', 'female', 'both')),
    divide INTEGER NOT NULL,
    source TEXT NOT NULL,
    in_brief INTEGER NOT NULL
);

CREATE TABLE needs_paths (
    owner_id INTEGER NOT NULL REFERENCES needs (id) ON DELETE CASCADE,
    quantity TEXT NOT NULL,
    year REAL NOT NULL,
    span INTEGER CHECK (span > 0),
    value REAL NOT NULL CHECK (value >= 0),
    PRIMARY KEY (owner_id, quantity, year)
);

CREATE TABLE letterhead (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    office TEXT NOT NULL,
    author TEXT NOT NULL,
    logo BLOB NOT NULL,
    paper TEXT NOT NULL CHECK (paper IN ('A4', 'Letter'))
);
