"""From a file's bytes to its text.

Read `unpack.py` first, which opens the file. `decode.py` then makes lines of the bytes, or
`workbook.py` makes CSV of a sheet. `xml.py` parses XML safely, for GraphML and GEXF, and checks the
XML in workbooks.
"""
