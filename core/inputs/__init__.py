"""What the analyst has entered, as entered, and what each entry means."""
