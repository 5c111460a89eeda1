"""The sections of the report, each as the blocks that it prints."""
