"""A job, the edits that can be made to it, and its signature."""

SUFFIX = ".fluebook"
TEMPLATE_SUFFIX = ".fluebook-template"
