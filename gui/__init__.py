"""The window. Draws any form from its declaration and knows no test method."""
