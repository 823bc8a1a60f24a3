"""The schema of the project file."""

APPLICATION_ID = 0x504D504A  # "PMPJ", in the file's header
FORMAT_VERSION = 3
