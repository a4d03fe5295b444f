"""FLIR radiometric JPEG, FFF, SEQ and CSQ. All four hold the same FFF blocks."""
