"""What a form is made of: expressions, fields, tables and sheets."""
