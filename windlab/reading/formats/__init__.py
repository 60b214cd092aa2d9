"""What is known of files by sight: a YAML file for each format, and the vocabulary.

A format's keys are the fields of Format. In place of a `signature` it may give a `header`: names
that one line must all hold, in any order, so that columns may be moved or deleted.
"""
