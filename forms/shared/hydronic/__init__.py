"""What Methods 28WHH and 28WHH-PTS have in common."""
