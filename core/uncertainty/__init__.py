"""How the uncertainties of the inputs reach the results."""
