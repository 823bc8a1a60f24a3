-- A digest of each item and list as it was saved, by which a change from outside is noticed.
CREATE TABLE seals (
    part TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    digest TEXT NOT NULL
) WITHOUT ROWID;
