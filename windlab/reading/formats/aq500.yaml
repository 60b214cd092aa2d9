# AQSystem's sodar. Its notes number the fields, and give the lowest level and the interval.
name: AQ500
signature: ^lowest level.*=\d
adjust: aq500_levels
