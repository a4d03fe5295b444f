"""From files to small series: load, align, extract, fuse, correct."""
