"""What a method sees: its protocol, the settings, the shared state and the scheduler of work."""
