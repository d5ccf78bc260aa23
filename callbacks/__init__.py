"""Wiring: links and controls to scenarios, the cache, jobs and downloads."""
