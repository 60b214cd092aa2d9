"""A Site: readings with the user's choices applied, and what they say by themselves."""
