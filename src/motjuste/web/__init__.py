"""The workbench: a JSON API, and a page that uses it."""
