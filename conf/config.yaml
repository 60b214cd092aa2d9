# The root of every run's config. docs/configuration.md describes the keys; their types and
# defaults are in the schema, and `windlab --cfg job` prints them.
defaults:
  - schema
  # The options of these three groups come from the plugin registry: see `windlab list`.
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
  output_subdir: null
