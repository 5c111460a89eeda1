"""What the Edit menu does to a grid. Each command is one undo step."""
