"""From the command line to the config of every run, through Hydra."""
