"""Methods that read flux plates, laboratory apparatus and rows of thermocouples."""
