"""File -> cells -> tables -> the roles of rows and columns -> series -> data sets."""
