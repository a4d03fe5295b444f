"""Plain functions on arrays, in SI units with temperatures in °C."""
