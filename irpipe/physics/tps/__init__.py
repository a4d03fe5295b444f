"""The transient plane source: a thin heater and thermometer between two equal halves of a sample."""
