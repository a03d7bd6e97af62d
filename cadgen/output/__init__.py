"""Sheets and results as the bytes of files, and the writing of those files."""
