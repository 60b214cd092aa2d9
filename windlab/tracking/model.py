"""A fit as an MLflow model: its family's name and its parameters, with no pickle.

Stored models name this module as their loader, so it must keep its place.
"""

import json
import platform
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from windlab.config.saving import as_yaml
from windlab.fitting.run import Run
from windlab.registry import Declaration, Extensions, extended, registry
from windlab.tracking.run_data import versions

_OUTPUTS = ("pdf", "cdf", "exceedance")


def params(run: Run) -> dict[str, str]:
    return {"distribution": run.distribution} | {name: repr(v) for name, v in run.params.items()}


def files(run: Run) -> dict[str, bytes]:
    """In MLflow's documented layout. Its own `save_model` would cost seconds of imports."""

    def columns(*names: str) -> str:
        return json.dumps([{"type": "double", "name": name, "required": True} for name in names])

    known, family = registry(), run.task.distribution
    extensions = (
        Extensions() if known.is_built_in("distribution", family.name) else known.extensions
    )
    plugins = {f"{n}/{file.name}": file.read_bytes() for n, file in enumerate(extensions.files)}
    fit = {
        "distribution": family.name,
        "settings": family.settings(),
        "params": run.params,
        "share": run.predict().share,
        "plugins": list(plugins),
        "declarations": [asdict(own) for own in extensions.declarations],
    }
    environment = {"python": platform.python_version(), "dependencies": ["-r requirements.txt"]}
    flavor = {
        "loader_module": __name__,
        "data": "data",
        "python_version": platform.python_version(),
        "env": {"virtualenv": "python_env.yaml"},
    }
    model = {
        "flavors": {"python_function": flavor},
        "signature": {"inputs": columns("speed"), "outputs": columns(*_OUTPUTS)},
        "mlflow_version": versions()["mlflow"],
    }
    texts = {
        "MLmodel": as_yaml(model),
        "python_env.yaml": as_yaml(environment),
        "requirements.txt": f"windlab>={versions()['windlab']}\n",
        "data/fit.json": json.dumps(fit, indent=1),
    }
    copies = {f"data/{name}": source for name, source in plugins.items()}
    return {name: text.encode() for name, text in texts.items()} | copies


class _Model:
    def __init__(self, folder: Path) -> None:
        fit = json.loads((folder / "fit.json").read_text())
        declarations = tuple(Declaration(**own) for own in fit["declarations"])
        with extended(Extensions(tuple(folder / n for n in fit["plugins"]), declarations), ""):
            family = registry().get("distribution", fit["distribution"])
        self._family, self._share = family.configured(fit["settings"]), fit["share"]
        self._params = np.array([fit["params"][name] for name in family.parameter_names])

    @np.errstate(all="ignore")
    def predict(self, model_input: Any, params: Any = None) -> Any:
        speed, family = model_input["speed"].to_numpy(float), self._family
        pdf, cdf, sf = (f(speed, *self._params) for f in (family.pdf, family.cdf, family.sf))
        columns = dict(zip(_OUTPUTS, (pdf, cdf, self._share * sf), strict=True))
        return model_input[[]].assign(**columns)


def _load_pyfunc(path: str) -> _Model:
    return _Model(Path(path))
