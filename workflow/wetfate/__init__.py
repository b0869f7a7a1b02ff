"""Fate and transport of solutes in wetlands, streams and lakes. Every module is private."""
