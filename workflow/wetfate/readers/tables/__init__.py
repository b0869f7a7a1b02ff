"""From the bytes of a table to columns of numbers.

`formats` turns a file into a `FileTable` of text cells, through the module of its format.
`selection` picks the rows and columns that a description names, and `columns` reads them as
numbers. Without a description, `outline` finds the header and samples each column.
"""
