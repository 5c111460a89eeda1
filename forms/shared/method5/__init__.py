"""Methods 1 to 5, as far as other methods lean on them."""
