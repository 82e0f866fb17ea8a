"""Spreadsheets and delimited text as cells with addresses, and back. Bytes in, bytes out."""
