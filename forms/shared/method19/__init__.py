"""Method 19: diluent corrections and emissions by heat input."""
