"""Text, tables and pictures on numbered pages. It knows nothing of jobs."""
