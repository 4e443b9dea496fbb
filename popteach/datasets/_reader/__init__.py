"""Reading a user's own table, in stages.

`files` gives rows of text, and `publishers` makes fixed formats plain. `header` finds the table by
its shape, and `columns` what each column is for. `rows` keeps those that were asked for. `facts`
turns each cell into a labelled number, with what `titles` says of them all. `tables` puts the
numbers together, and `units` and `checks` question the result.

A stage that cannot go on raises an InputError, with guesses at the arguments that would help.
`choices` tries those, and offers the ones that work. `words` and `cells` know how people write.
"""
