"""Statistics of ages at failure, where some units have not failed yet."""
