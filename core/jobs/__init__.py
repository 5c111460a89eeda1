"""A test programme: its inputs, its edits and its file."""

SUFFIX = ".fluebook"
