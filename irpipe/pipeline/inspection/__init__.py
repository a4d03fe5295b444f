"""An inspection: a folder of different pictures, each judged on its own."""
