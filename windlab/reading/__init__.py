"""From a file to a Site: which column holds what, in which unit, and when."""
