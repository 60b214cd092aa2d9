"""The same fits through stock Hydra, with one MLflow batch for each run."""

import time
from functools import cache

import hydra
from mlflow import MlflowClient
from mlflow.entities import Metric, Param
from omegaconf import DictConfig, OmegaConf

import windlab
from windlab.config.overrides import leaves
from windlab.config.schema import CONF_DIR, store_schemas


@cache
def opened(path: str) -> tuple[object, MlflowClient]:
    return windlab.read(path), MlflowClient("sqlite:///stock.db")


@hydra.main(str(CONF_DIR), "config", "1.3")
def main(config: DictConfig) -> None:
    record, client = opened(config.site.path)
    names = (config[group].name for group in ("distribution", "optimizer", "metric"))
    fit = windlab.fit(record, *names, seed=config.seed)
    run_id, now = client.create_run("0").info.run_id, int(1000 * time.time())
    values = {key: value for key, value in (fit.scores | fit.params).items() if value is not None}
    metrics = [Metric(key, value, now, 0) for key, value in values.items()]
    metrics += [Metric("convergence", value, now, step) for step, value in fit.convergence[-20:]]
    settings = leaves(OmegaConf.to_container(config)).items()
    client.log_batch(run_id, metrics, [Param(k, str(v)) for k, v in settings if v is not None])
    client.set_terminated(run_id)


if __name__ == "__main__":
    store_schemas()
    main()
