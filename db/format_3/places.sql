ALTER TABLE data_sets ADD COLUMN code TEXT NOT NULL DEFAULT '';

-- Names that the user has said are of one place. An empty meaning says that none is.
CREATE TABLE spellings (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    means TEXT NOT NULL
);

-- An outline is x and y of each point as little-endian doubles, with a pair of NaN after each ring.
CREATE TABLE boundaries (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    parent TEXT NOT NULL,
    code TEXT NOT NULL,
    source TEXT NOT NULL,
    outline BLOB NOT NULL CHECK (length(outline) % 16 = 0)
);

ALTER TABLE scenarios ADD COLUMN place TEXT NOT NULL DEFAULT '';
ALTER TABLE scenarios ADD COLUMN converging INTEGER NOT NULL DEFAULT 0;
ALTER TABLE scenarios ADD COLUMN cohort_changes INTEGER NOT NULL DEFAULT 0;

CREATE TABLE scenarios_borrowed_ids (
    owner_id INTEGER NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    value INTEGER NOT NULL REFERENCES data_sets (id) DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (owner_id, position)
);
