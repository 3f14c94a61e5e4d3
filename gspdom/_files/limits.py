"""The limits that stop a small file from taking all of the memory or the stack."""

VERTICES = 20_000_000  # vertices that a file may declare without listing them
NESTING = 100  # levels of GML lists, XML elements or JSON values
TEXT = 2**30  # characters in the text of one graph
UNPACKED_ALLOWANCE = 2**25  # bytes that any gzip file or workbook may expand to
UNPACKED_RATIO = 200  # further bytes for each compressed byte
PREAMBLE_ROWS = 20  # rows of titles and header above a table
DEFAULTS = 1000  # default values in GraphML, GEXF and DOT, each of which is copied to every node
GROUP_EDGES = 20_000_000  # edges and values that DOT's groups may imply, as in {a b} -- {c d}
