"""The formula bar, and the panel that says where a cell comes from."""
