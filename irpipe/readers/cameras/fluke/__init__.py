"""Fluke .is2. Both generations store counts, and the parabolas that turn them into temperatures."""
