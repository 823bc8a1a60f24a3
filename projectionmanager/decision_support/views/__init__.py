"""The Qt window, a file for each page or dialog."""
