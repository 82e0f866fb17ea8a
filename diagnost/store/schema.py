"""The JSON Schema of the file, generated from the models."""

import json

from pydantic.json_schema import models_json_schema

from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Stored
from diagnost.store.model import FORMAT, SCHEMA_ID, KnowledgeBase


def schema_text() -> str:
    models: list[type[Stored]] = [KnowledgeBase, *(kind.model for kind in KINDS.values())]
    references, shared = models_json_schema([(model, "validation") for model in models])
    definitions = shared["$defs"]
    kinds = [references[model, "validation"] for model in models[1:]]
    for reference in kinds:
        definitions[reference["$ref"].rpartition("/")[2]]["required"].append("kind")
    definitions["Study"] = {"description": "A study, told apart by its kind.", "oneOf": kinds}
    base = definitions.pop("KnowledgeBase")
    envelope = {
        "$schema": {"type": "string", "description": "The schema that the file follows."},
        "format": {"const": FORMAT, "description": "The version of the file format."},
    }
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": SCHEMA_ID,
        **base,
        "title": "diagnost knowledge base",
        "properties": envelope | base["properties"],
        "required": ["format"],
        "$defs": definitions,
    }
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
