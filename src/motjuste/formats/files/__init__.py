"""What all files need: opening, decoding, XML, and safe writing."""
