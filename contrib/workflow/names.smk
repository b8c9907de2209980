# Reads the settings that hold names once more, as text.  Snakemake has made 8 of 010 and True of
# yes, and has kept one of two names that thereby became, or were, the same.
import json

import yaml
from snakemake.utils import update_config

NAME_SETTINGS = ["input", "output", "samples", "controls", "vcf_directory"]


def unique(pairs):
    """A dictionary of pairs whose keys must all differ."""
    found = {}
    for key, value in pairs:
        if key in found:
            raise KeyError(key)
        found[key] = value
    return found


def text_of(node):
    """A YAML node as dictionaries, lists and strings.  A value may be null, but a key is text."""
    if isinstance(node, yaml.SequenceNode):
        return [text_of(item) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return None if node is None or node.tag.endswith(":null") else node.value
    own = unique((str(key.value), text_of(value)) for key, value in node.value)
    merged = own.pop("<<", [])
    for inherited in merged if isinstance(merged, list) else [merged]:
        own = inherited | own
    return own


def read_as_text(text, origin):
    """JSON, YAML, or else the text itself, in the order in which Snakemake tries them."""
    try:
        try:
            return json.loads(text, object_pairs_hook=unique, parse_int=str, parse_float=str)
        except ValueError:
            return text_of(yaml.compose(text, yaml.SafeLoader))
    except yaml.YAMLError:
        return text
    except KeyError as error:
        raise WorkflowError(f"{origin}: {error.args[0]} is given twice") from None


def names_as_written():
    """Those of NAME_SETTINGS that a --configfile or --config gives."""
    written = {}
    for path in workflow.configfiles:
        with open(path, encoding="utf-8-sig") as file:
            update_config(written, read_as_text(file.read(), path))
    # Snakemake 8 moved the arguments into config_settings.
    for argument in getattr(workflow, "config_settings", workflow).config_args or []:
        key, _, value = argument.partition("=")
        if key in NAME_SETTINGS:
            update_config(written, {key: read_as_text(value, key)})
    return {key: written[key] for key in NAME_SETTINGS if key in written}
