"""The supporting-exhibits workbook: `sheets` defines it and `reader` reads it.

Nothing is imported here, so that the reader starts quickly in its child process.
"""
