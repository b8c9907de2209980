# A cohort's specific words: index the reference once, a job for each sample, and one table.
from urllib.parse import quote, unquote


def named_samples(given):
    """The files of each sample, by its name.  In a list, a file is its own name."""
    if isinstance(given, dict):
        return {str(name): files for name, files in given.items()}
    files = [given] if isinstance(given, str) else given
    if len(set(files)) < len(files):
        raise WorkflowError("samples lists a file twice")
    return {file: file for file in files}


if not settings["samples"]:
    raise WorkflowError("samples must name at least one file")

# By each name in a form that is safe in a path.
SAMPLES = {
    quote(name, safe=""): files for name, files in named_samples(settings["samples"]).items()
}


rule table:
    input:
        [f"{PARTS}/{sample}.words" for sample in SAMPLES],
    output:
        settings["output"],
    params:
        # A backslash is escaped, since it starts the escapes of a title's other awkward bytes.
        names=["--names=" + unquote(sample).replace("\\", "\\x5c") for sample in SAMPLES],
        scratch=PARTS,
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "word-join {params.names:q} " + LIMITS + " -T {params.scratch:q} -o {output:q} -- {input:q}"


rule index:
    input:
        settings["input"],
    output:
        f"{PARTS}/reference.ref",
    params:
        options=arguments("index_options"),
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "ref-build {params.options} " + LIMITS + " -o {output:q} -- {input:q}"


rule sample:
    input:
        index=rules.index.output,
        reads=lambda wildcards: SAMPLES[wildcards.sample],
    output:
        f"{PARTS}/{{sample}}.words",
    params:
        options=arguments("options"),
        scratch=PARTS,
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "gmaw-specific {params.options} " + LIMITS
        + " -T {params.scratch:q} -O bin -o {output:q} -- {input.index:q} {input.reads:q}"
