"""The algorithm that writes a scenario."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TypedDict

from qgis.core import (
    QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination, QgsProcessingUtils,
)

from . import form
from .algorithm import SCENARIO_FILES, Algorithm, Values
from .sources import Sources


class Section(TypedDict, total=False):
    """What `fuelshed qgis draft` reads."""

    name: str
    keys: Values
    extent: list[float] | None


class NewStudy(Algorithm):
    title = "New study"
    help = """Writes a scenario: a text file that names your layers, prices and plant types. Then use <b>Run a study</b>.

Only the biomass and its unit are required. Give it as a raster, or as features with a field.

<b>The prices and plant types shown are examples.</b> Replace them with your own. A cost that is not set is 0.

A layer with a filter, a join or unsaved edits is copied beside the scenario, as is a temporary or text layer.

The file has notes on more keys, such as loans and emissions. Edit it in any text editor."""

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        for question in form.QUESTIONS:
            self.addParameter(form.parameter(question))
        self.addParameter(QgsProcessingParameterBoolean("CHECK", "Check the scenario and its layers", True))
        self.add_connection_parameter()
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Scenario", SCENARIO_FILES))

    def validateInputCrs(self, parameters: Values, context: QgsProcessingContext) -> bool:
        return True

    def prepareAlgorithm(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        """The project's layers may be used only here, on their own thread."""
        super().prepareAlgorithm(parameters, context, feedback)
        self.path = Path(os.path.abspath(self.parameterAsFileOutput(parameters, "OUTPUT", context)))
        answers = [form.Answer(q, self.parameterDefinition(q["name"]), parameters, context) for q in form.QUESTIONS]
        answers = [answer for answer in answers if not form.is_blank(answer.given)]
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.sections = layer_sections(answers, Sources(self.path, self.program, context.transformContext()))
        except OSError as error:
            raise unwritable(error) from None
        for answer in answers:
            if answer.question["kind"] == "table":
                self.sections += [{"name": answer.question["section"], "keys": row} for row in answer.rows()]
            elif answer.question["kind"] not in form.LAYER_KINDS:
                set_key(self.sections, answer)
        return True

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        text = self.program.call("qgis", "draft", stdin=json.dumps(self.sections))
        try:
            if self.path.is_file():
                self.path.replace(f"{self.path}.bak")
            self.path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise unwritable(error) from None
        feedback.pushInfo(f"Wrote {self.path}")
        if Path(QgsProcessingUtils.tempFolder()) in self.path.parents:
            feedback.pushWarning("This is a temporary file, which QGIS deletes when it closes. To keep the study, name a file.")
        if self.parameterAsBoolean(parameters, "CHECK", context):
            self.program.show_lines(self.program.call("check", "--", str(self.path)))
        return {"OUTPUT": str(self.path)}


def unwritable(error: OSError) -> QgsProcessingException:
    return QgsProcessingException(f"{error.filename}: {error.strerror}. Save the scenario in a folder that you may write in.")


def layer_sections(answers: list[form.Answer], sources: Sources) -> list[Section]:
    sections: list[Section] = []
    for answer in answers:
        question = answer.question
        for layer in answer.layers() if question["kind"] in form.LAYER_KINDS else []:
            others = [section["keys"] for section in sections if section["name"] == question["section"]]
            if others and question["kind"] != "layers":
                raise QgsProcessingException(f"{question['label']}: a raster is given too. Choose one of the two.")
            keys = sources.keys(layer, question["section"].partition(".")[2])
            if question["kind"] == "layers":
                is_taken = any(other["name"] == layer.name() for other in others)
                keys.update(name=f"{layer.name()} ({len(others) + 1})" if is_taken else layer.name(), forbids=question["forbids"])
            sections.append({"name": question["section"], "keys": keys, "extent": sources.extent_in_degrees(layer)})
    return sections


def set_key(sections: list[Section], answer: form.Answer) -> None:
    """A key of a layer that was not chosen is left out."""
    name, value = answer.question["section"], answer.value()
    if form.is_blank(value):
        return
    if not name.startswith("layers.") and not any(section["name"] == name for section in sections):
        sections.append({"name": name, "keys": {}})
    for section in sections:
        if section["name"] == name:
            section["keys"][answer.question["key"]] = value
