"""From text to choices."""
