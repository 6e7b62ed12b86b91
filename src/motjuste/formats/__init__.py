"""Bytes to the shared types and back; one module a format."""
