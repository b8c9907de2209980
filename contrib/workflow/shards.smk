# A text's words in shards: pack once, a job for each shard, and a merge.
if "--per-record" in (settings["options"] or ""):
    raise WorkflowError("the shards of --per-record cannot be merged; run a record at a time")
if settings["command"] not in COMMANDS:
    raise WorkflowError(f"command must be one of: {', '.join(COMMANDS)}")

SHARDS = settings["shards"]


rule merge:
    input:
        shards=[f"{PARTS}/{i + 1}-of-{SHARDS}.words" for i in range(SHARDS)],
        named=files_in("merge_options"),
    output:
        settings["output"],
    params:
        options=arguments("merge_options"),
        scratch=PARTS,
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "word-sort {params.options} " + LIMITS + " -T {params.scratch:q} -o {output:q} -- {input.shards:q}"


rule pack:
    input:
        sequences=settings["input"],
        named=files_in("pack_options"),
    output:
        temp(f"{PARTS}/text.seq"),
    params:
        options=arguments("pack_options"),
    threads: settings["threads"]
    resources:
        mem_mb=min(settings["memory_mb"], 1000),
    shell:
        "seq-pack {params.options} -t {threads} -o {output:q} -- {input.sequences:q}"


rule shard:
    input:
        text=rules.pack.output,
        named=files_in("options"),
    output:
        temp(f"{PARTS}/{{index}}-of-{SHARDS}.words"),
    params:
        command=settings["command"],
        options=arguments("options"),
    threads: settings["threads"]
    resources:
        mem_mb=settings["memory_mb"],
    shell:
        "{params.command} {params.options} --shard {wildcards.index}/{SHARDS} "
        + LIMITS + " -O bin -o {output:q} -- {input.text:q}"
