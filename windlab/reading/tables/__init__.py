"""From bytes to a Table. No code here knows anything of wind."""
