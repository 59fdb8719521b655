"""Tables with a case in each row."""
