# A cohort's specific words: index the reference once, a job for each sample, and one table.
import hashlib
from urllib.parse import quote

# A file's name may have 255 bytes, and needs room for its suffixes.
STEM_MAX = 200


def file_list(given, owner):
    """A file or a list of files, as a list."""
    files = given if isinstance(given, list) else [given]
    if not files or not all(isinstance(file, str) and file for file in files):
        raise WorkflowError(f"{owner} must name a file, or a list of files")
    return files


def named_samples(given):
    """The files of each sample, by its name.  In a list, a file is its own name."""
    if isinstance(given, dict) and given:
        return {name: file_list(files, f"sample {name}") for name, files in given.items()}
    files = file_list(given, "samples")
    if len(set(files)) < len(files):
        raise WorkflowError("samples lists a file twice")
    return {file: [file] for file in files}


def named_controls(given):
    """The control files of each sample that has some, by its name."""
    if not isinstance(given, dict):
        return dict.fromkeys(SAMPLES, file_list(given, "controls")) if given else {}
    for name in given.keys() - SAMPLES.keys():
        raise WorkflowError(f"controls names {name}, which is not among the samples")
    return {name: file_list(files, f"the control of {name}") for name, files in given.items()}


def stem_of(name):
    """A name in a form that is safe in a path, and differs from that of any other name."""
    stem = quote(name, safe="")
    if len(stem) <= STEM_MAX:
        return stem
    return stem[17 - STEM_MAX :] + "+" + hashlib.sha256(stem.encode()).hexdigest()[:16]


def control_options(wildcards):
    """The options that give gmaw-specific a sample's controls."""
    options = [f"--control={file}" for file in CONTROLS.get(NAMES[wildcards.stem], [])]
    return shlex.join(options + [f"--control-max={settings['control_max']}"] if options else [])


SAMPLES = named_samples(settings["samples"])
CONTROLS = named_controls(settings["controls"])
NAMES = {stem_of(name): name for name in SAMPLES}
VCFS = settings["vcf_directory"]
RESULTS += [os.path.join(VCFS, f"{stem}.vcf.gz") for stem in NAMES if VCFS]

if "" in SAMPLES:
    raise WorkflowError("a sample's name is empty")
if type(settings["control_max"]) is not int or settings["control_max"] < 0:
    raise WorkflowError("control_max must be a whole number, or 0")
if settings["control_max"] and not CONTROLS:
    raise WorkflowError("control_max needs controls")
if VCFS and "--length" not in (settings["options"] or ""):
    raise WorkflowError("vcf_directory needs words of one length; put --length 31 in options")


rule table:
    input:
        [f"{PARTS}/{stem}.words" for stem in NAMES],
    output:
        settings["output"],
    params:
        # A backslash is escaped, since it starts the escapes of a title's other awkward bytes.
        names=lambda _: ["--names=" + name.replace("\\", "\\x5c") for name in SAMPLES],
        scratch=PARTS,
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "word-join {params.names:q} " + LIMITS + " -T {params.scratch:q} -o {output:q} -- {input:q}"


rule index:
    input:
        sequences=settings["input"],
        named=files_in("index_options"),
    output:
        f"{PARTS}/reference.ref",
    params:
        options=arguments("index_options"),
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "ref-build {params.options} " + LIMITS + " -o {output:q} -- {input.sequences:q}"


rule sample:
    input:
        index=rules.index.output,
        reads=lambda wildcards: SAMPLES[NAMES[wildcards.stem]],
        controls=lambda wildcards: CONTROLS.get(NAMES[wildcards.stem], []),
        named=files_in("options"),
    output:
        f"{PARTS}/{{stem}}.words",
    params:
        options=arguments("options"),
        controls=control_options,
        scratch=PARTS,
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "gmaw-specific {params.options} {params.controls} " + LIMITS
        + " -T {params.scratch:q} -O bin -o {output:q} -- {input.index:q} {input.reads:q}"


if VCFS:

    rule vcf:
        input:
            index=rules.index.output,
            words=rules.sample.output,
        output:
            os.path.join(VCFS, "{stem}.vcf.gz"),
        params:
            scratch=PARTS,
        threads: settings["threads"]
        resources:
            mem_mb=settings["memory_mb"],
        shell:
            "word-place -t {threads} -T {params.scratch:q} -o {output:q}"
            " -- {input.index:q} {input.words:q}"
