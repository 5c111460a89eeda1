"""Reads loggers' and instruments' files, and enters them into any form. Knows no method."""
