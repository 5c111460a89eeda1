"""What is settled before a run: the appliance, the instruments, the categories and the constants."""
