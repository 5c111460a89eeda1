"""Times Fluebook beside its peers, on the same jobs and workbooks. See docs/speed.md."""
