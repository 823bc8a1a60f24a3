"""One document model, rendered to Excel and to pages."""
