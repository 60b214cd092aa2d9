"""From files to a Record: formats, columns, units and cleaning; and the bundled data."""
