"""Real libraries with their checks on: what the checks cost, and what the plugin leaves of it."""
