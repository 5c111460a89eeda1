"""What is measured at the stack."""
