# Campbell Scientific's loggers.
name: Campbell TOA5
signature: ^toa5,
