"""The formats of subtitles, each read as cues.

The readers are our own because pysubs2 1.8.1 drops some text without a message, such as a nested
`<div>` in TTML, or a number on the last line of an SRT file.
"""
