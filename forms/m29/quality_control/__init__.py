"""The quality control of the analysis and the balances."""
