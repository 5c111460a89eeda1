"""What a form says of its use: its pages, what can be imported, and the settings that name its units."""
