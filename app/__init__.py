"""The scheduling service: its rules, engine, storage and interfaces."""
