"""The knowledge base: the project file, reference packs, stored rules and importing."""
