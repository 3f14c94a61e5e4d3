"""What a plugin supplies, how it is found, and the shorter ways to write one."""
