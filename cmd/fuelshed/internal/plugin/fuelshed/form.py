"""Shows the program's questions as parameters, and reads the answers."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import TypedDict

from qgis.core import (
    QgsMapLayer, QgsProcessing, QgsProcessingContext, QgsProcessingException, QgsProcessingParameterBand,
    QgsProcessingParameterCrs, QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
    QgsProcessingParameterField, QgsProcessingParameterMatrix, QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber, QgsProcessingParameterRasterLayer, QgsProcessingParameters,
    QgsProcessingParameterString, QgsProcessingParameterVectorLayer,
)

from .algorithm import Values
from .sources import crs_text

LAYER_KINDS = ("features", "raster", "layers")
DECIMALS = {"number": 4, "sum": 0, "count": 0}
# With no maximum, QGIS's box stops at nine digits, which is a small budget in many currencies.
LARGEST_SUM = 1e15


class Column(TypedDict):
    key: str
    label: str
    is_text: bool


class Question(TypedDict, total=False):
    """An entry of form.json, which the program writes when it installs the plugin."""

    name: str
    label: str
    kind: str
    section: str
    key: str
    default: object
    required: bool
    advanced: bool
    choices: list[str]
    parent: str
    forbids: list[str]
    columns: list[Column]


QUESTIONS: list[Question] = json.loads(Path(__file__).with_name("form.json").read_text(encoding="utf-8"))


def parameter(question: Question) -> QgsProcessingParameterDefinition:
    kind, names = question["kind"], (question["name"], question["label"])
    usual = {"defaultValue": question["default"], "optional": not question["required"]}
    sources, numbers = QgsProcessing.SourceType, QgsProcessingParameterNumber.Type
    makers: dict[str, Callable[[], QgsProcessingParameterDefinition]] = {
        "text": lambda: QgsProcessingParameterString(*names, **usual),
        "number": lambda: QgsProcessingParameterNumber(*names, numbers.Double, minValue=0, **usual),
        "sum": lambda: QgsProcessingParameterNumber(*names, numbers.Double, minValue=0, maxValue=LARGEST_SUM, **usual),
        "count": lambda: QgsProcessingParameterNumber(*names, numbers.Integer, minValue=0, **usual),
        "choice": lambda: QgsProcessingParameterEnum(*names, question["choices"], usesStaticStrings=True, **usual),
        "crs": lambda: QgsProcessingParameterCrs(*names, **usual),
        "features": lambda: QgsProcessingParameterVectorLayer(*names, [sources.TypeVectorAnyGeometry], **usual),
        "raster": lambda: QgsProcessingParameterRasterLayer(*names, **usual),
        "layers": lambda: QgsProcessingParameterMultipleLayers(*names, sources.TypeMapLayer, **usual),
        "field": lambda: QgsProcessingParameterField(*names, parentLayerParameterName=question["parent"], **usual),
        "band": lambda: QgsProcessingParameterBand(*names, parentLayerParameterName=question["parent"], **usual),
        "table": lambda: QgsProcessingParameterMatrix(
            *names, 1, False, [column["label"] for column in question["columns"]], **usual),
    }
    definition = makers[kind]()
    if kind in DECIMALS:
        definition.setMetadata({"widget_wrapper": {"decimals": DECIMALS[kind]}})
    if question["advanced"]:
        definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return definition


def is_blank(value: object) -> bool:
    # Qt 5 gives an empty cell or an unset number as a null QVariant.
    return value is None or value == "" or value == [] or type(value).__name__ == "QVariant"


class Answer:
    """What the user gave for one question."""

    def __init__(self, question: Question, definition: QgsProcessingParameterDefinition, parameters: Values,
                 context: QgsProcessingContext) -> None:
        self.question = question
        self.given = parameters.get(question["name"], question["default"])
        self.lookup = (definition, parameters, context)

    def value(self) -> object:
        kind = self.question["kind"]
        if kind == "crs":
            crs = QgsProcessingParameters.parameterAsCrs(*self.lookup)
            return crs_text(crs) if crs.isValid() else None
        if kind == "band":
            band = QgsProcessingParameters.parameterAsInt(*self.lookup)
            return band if band > 0 else None
        if kind in DECIMALS:
            return QgsProcessingParameters.parameterAsDouble(*self.lookup)
        return QgsProcessingParameters.parameterAsString(*self.lookup)

    def layers(self) -> list[QgsMapLayer]:
        if self.question["kind"] == "layers":
            found = QgsProcessingParameters.parameterAsLayerList(*self.lookup)
        else:
            found = [QgsProcessingParameters.parameterAsLayer(*self.lookup)]
        expected = len(self.given) if isinstance(self.given, list) else 1
        if len(found) < expected or not all(layer is not None and layer.isValid() for layer in found):
            raise QgsProcessingException(f"{self.question['label']}: a layer cannot be opened. Repair its data source.")
        return list(found)

    def rows(self) -> list[Values]:
        columns = self.question["columns"]
        cells = QgsProcessingParameters.parameterAsMatrix(*self.lookup)
        if all(is_blank(cell) for cell in cells):
            return []
        if len(cells) % len(columns):
            raise QgsProcessingException(f"{self.question['label']}: each row needs {len(columns)} cells.")
        rows = [
            {column["key"]: cell_value(column, cell) for column, cell in zip(columns, cells[start:]) if not is_blank(cell)}
            for start in range(0, len(cells), len(columns))
        ]
        return [row for row in rows if row]


def cell_value(column: Column, cell: object) -> object:
    """Text that is no number is passed on, for the program to refuse."""
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    try:
        return text if column["is_text"] or not math.isfinite(float(text)) else float(text)
    except ValueError:
        return text
