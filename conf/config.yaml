# The root of every run's config. docs/configuration.md describes the keys; their types and
# defaults are in the schema, and `windlab --cfg job` prints them.
defaults:
  - schema
  # Plugins add options to these three groups: see `windlab list`.
  - distribution: weibull
  - optimizer: auto
  - metric: nll
  - site: file
  - turbine: none
  - _self_
  # A study comes last, so that it can overlay any of the above.
  - study: null
  - override hydra/sweeper: windlab
  - override hydra/launcher: local
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d_%H-%M-%S}
  sweep:
    dir: outputs/${now:%Y-%m-%d_%H-%M-%S}
