"""Testo BMT. Both generations store finished temperatures, with the settings that were in force."""
