"""The menus, and what they do."""
