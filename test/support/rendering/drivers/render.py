"""Renders a batch of jobs with Jinja2: render.py [trim_blocks]. engines.js describes the protocol."""
import json
import sys

import jinja2
import yaml


def render_all(job, settings):
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(job["partials"]),
        trim_blocks="trim_blocks" in sys.argv,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["to_nice_yaml"] = lambda value: yaml.safe_dump(value, default_flow_style=False)
    try:
        template = environment.from_string(job["text"])
    except jinja2.TemplateError as error:
        return [{"error": str(error)} for _ in settings]
    return [render(template, values) for values in settings]


def render(template, values):
    try:
        return {"text": template.render(values)}
    except jinja2.TemplateError as error:
        return {"error": str(error)}


batch = json.load(sys.stdin.buffer)
json.dump([render_all(job, batch["settings"]) for job in batch["jobs"]], sys.stdout)
