"""Values, traces and findings, derived from the declarations."""
