#!/usr/bin/env python3
"""usage: check-complete-folder.py [--tsa-trust ROOT.pem] FOLDER [COMMAND [ARG...]]

Checks a complete folder by the six rules in topology-docs/reference/formats.md. A tree's KSI signature is valid if
`COMMAND ARG... -i SIGNATURE_FILE -f sha-256:ROOT` exits with 0. With Guardtime's tool, and a root.pem that you trust:
  check-complete-folder.py whole ksi verify -P file://$PWD/whole/publications.bin -V root.pem \\
      --cnstr E=publications@guardtime.com
With --tsa-trust a batch may instead rest on a round's RFC 3161 token, which `openssl ts -verify` checks under ROOT.pem.
Renewals are not followed, so the token's own certificate must not have expired.
Exits with 0 and the proven ranges, with 1 and the first fault, or with 2 if it cannot run.
Not checked: signing times against timestamps, the transactions inside records, signers, and checkpoints."""
import functools, hashlib, io, itertools, json, os, subprocess, sys, tempfile
from types import SimpleNamespace

def stop(status, line): print(line, file=sys.stderr if status == 2 else sys.stdout); sys.exit(status)
def fail(partition, offset, reason): stop(1, f"FAIL partition {partition} offset {offset}: {reason}")
def demand(holds, partition, offset, reason): holds or fail(partition, offset, reason)
def form(holds, reason, value=None):
    if not holds: raise ValueError(reason)
    return value

# The signed bytes: record digests, trees and the manifest.
def H(data): return hashlib.sha256(data).digest()
def I(digest): return b"\1" + digest
def field(data): return b"\xff" * 4 if data is None else len(data).to_bytes(4, "big") + data
def tree_root(seed, index, leaves):
    secret, node, row, level = H(seed + index.to_bytes(4, "big")), bytes(32), [], 1
    for leaf in leaves:
        node = H(I(H(I(node) + secret)) + I(leaf) + b"\1")
        row.append(node)
    while len(row) > 1:
        level, unpaired = level + 1, row[-1:] if len(row) % 2 else []
        row = [H(I(left) + I(right) + bytes([level])) for left, right in zip(row[::2], row[1::2])] + unpaired
    return row[0]
def P(a, b): return H(min(a, b) + max(a, b))
def round_root(seed, leaves, path):
    row = [P(leaf, H(seed + b"LSER" + index.to_bytes(4, "big"))) for index, leaf in enumerate(leaves)]
    while len(row) > 1: row = [functools.reduce(P, row[at:at + 2]) for at in range(0, len(row), 2)]
    return functools.reduce(P, path, row[0])
def read_manifest(data):
    stream = io.BytesIO(data)
    def take(size): return form(len(part := stream.read(size)) == size, "the manifest is cut short", part)
    def count(size): return number(int.from_bytes(take(size), "big", signed=size > 1))
    form((version := count(1)) in (1, 2) and take(4) == b"LSBM", "the manifest is not of version 1 or 2")
    m = SimpleNamespace(hash=H(data), topic=take(count(1)).decode("ascii"), topic_id=take(16), partition=count(4),
                        sequence=count(8), previous=take(32), entries=[])
    if version == 2:  # a gap, which has no entries
        m.first, m.last = count(8), count(8)
        return form(m.first <= m.last and not stream.read(1), "the gap ends before it begins, or bytes follow it", m)
    for _ in range(count(4)):
        e = SimpleNamespace(offset=count(8), timestamp=count(8), key=take(32), content=take(32), outcome=count(1))
        form(1 <= e.outcome <= 4, "the manifest has an unknown outcome")
        form(not m.entries or m.entries[-1].offset < e.offset, "the manifest's offsets do not ascend")
        e.document = take(32) if e.outcome <= 2 else None
        if e.outcome in (3, 4): take(count(1)).decode("ascii")  # the reason code
        if e.outcome in (2, 4): take(32)  # the transaction hash
        m.entries.append(e); m.first, m.last = m.entries[0].offset, e.offset
    return form(m.entries and not stream.read(1), "the manifest has no entry, or bytes after the last", m)

# Rule 1: the form of each line. The order of the lines shows in check_folder.
def number(x): return form(type(x) is int and 0 <= x < 2**63, "a number is not whole, or out of range", x)
def text(x): return form(type(x) is str, "a text is expected", x).encode()
def binary(x): return form(type(x) is str and len(data := bytes.fromhex(x)) * 2 == len(x), "hex is expected") or data
def nullable(x): return None if x is None else binary(x)
def hashes(x): return [form(len(h := binary(y)) == 32, "a hash is expected", h) for y in form(type(x) is list, "a list is expected", x)]
def list_of(**keys): return lambda x: [shaped(item, keys) for item in form(type(x) is list, "a list is expected", x)]
def shaped(x, keys):
    form(type(x) is dict and x.keys() >= keys.keys(), "an object is expected, with " + ", ".join(keys))
    return SimpleNamespace(**{key: read(x[key]) for key, read in keys.items()})
def unique(pairs): return form(len(dict(pairs)) == len(pairs), "a key occurs twice", dict(pairs))
def read_list(folder, name, **keys):
    try:
        with open(os.path.join(folder, name), "rb") as file:
            for n, line in enumerate(file, 1):
                if line := line.decode("utf-8-sig").strip(" \t\r\n"):
                    x = json.loads(line, object_pairs_hook=unique, parse_constant=lambda c: form(False, f"{c} in JSON"))
                    yield SimpleNamespace(line=n, **vars(shaped(x, keys)), round_path=hashes(x.get("round_path", [])))
    except OSError as error: stop(1, f"FAIL {name} line 1: {error.strerror}")
    except (ValueError, RecursionError) as error: stop(1, f"FAIL {name} line {n}: {error}")

def accepts(command, content):
    try:
        with tempfile.TemporaryDirectory() as directory:
            with open(path := os.path.join(directory, "proof"), "wb") as file: file.write(content)
            return subprocess.run(command(path), stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError as error: stop(2, f"cannot run {command('')[0]}: {error}")

def stamped_roots(folder, trust):
    if not trust or not os.path.lexists(os.path.join(folder, "rounds.jsonl")): return set()
    def openssl(root): return lambda path: ["openssl", "ts", "-verify", "-token_in", "-in", path, "-digest", root.hex(),
                                            "-CAfile", trust, "-partial_chain"]
    rounds = read_list(folder, "rounds.jsonl", root=binary, tokens=list_of(token=binary))
    return {r.root for r in rounds if any(accepts(openssl(r.root), each.token) for each in r.tokens)}

def check_signatures(b, m, command, roots):  # rule 3
    documents, at = [e.document for e in m.entries if e.document], (b.partition, b.first_offset)
    if b.round_path and round_root(b.blinding_seed, [m.hash] + documents, b.round_path) in roots: return
    demand(b.trees and command, *at, "no valid token covers the batch, and it has no tree or there is no COMMAND")
    demand(sum(tree.leaf_count for tree in b.trees) == len(documents), *at, "the leaf counts do not fit the manifest")
    for index, tree in enumerate(b.trees):
        leaves, documents = [m.hash] + documents[:tree.leaf_count], documents[tree.leaf_count:]
        root = tree_root(b.blinding_seed, index, leaves)
        demand(accepts(lambda path: command + ["-i", path, "-f", "sha-256:" + root.hex()], tree.signature),
               *at, f"{command[0]} does not accept the signature of tree {index}")

def check_record(r, partition, e):  # rule 5
    at = (partition, e.offset)
    demand(r and (r.partition, r.offset) == at, *at, "the signed record is absent or out of order")
    headers = b"".join(field(header.name) + field(header.value) for header in r.headers)
    demand(r.timestamp == e.timestamp, *at, "the timestamp is not what was signed")
    demand(H(field(r.key)) == e.key, *at, "the key is not what was signed")
    content = H(field(None if r.value is None else H(r.value)) + headers)
    demand(content == e.content, *at, "the value or the headers are not what was signed")
    demand(e.outcome != 1 or H(r.value or b"") == e.document, *at, "the stamp is for another document")

def check_folder(folder, command, trust):
    roots = stamped_roots(folder, trust)
    span = dict(partition=number, first_offset=number, last_offset=number)
    has_ranges, ranges, proven, topic = os.path.lexists(os.path.join(folder, "ranges.jsonl")), {}, {}, None
    for r in read_list(folder, "ranges.jsonl", topic=text, **span) if has_ranges else []:
        if ranges.setdefault(r.partition, r) is not r: stop(1, f"FAIL ranges.jsonl line {r.line}: a partition twice")
    if has_ranges and not ranges: stop(1, "FAIL ranges.jsonl line 1: it lists no range")
    batches = read_list(folder, "batches.jsonl", sequence=number, manifest=binary, blinding_seed=binary,
                        trees=list_of(leaf_count=number, signature=binary), **span)
    records = read_list(folder, "records.jsonl", partition=number, offset=number, timestamp=number, key=nullable,
                        value=nullable, headers=list_of(name=text, value=nullable))
    record = next(records, None)
    def nothing_before(*at):  # rules 5 and 6: all that lies before this place has been proven by now
        left = [(p, r.first_offset, "no batch covers the range") for p, r in ranges.items() if p < at[0]]
        left += [(record.partition, record.offset, "the record is unsigned, doubled or out of order")] if record else []
        if left and min(left)[:2] < at: fail(*min(left))
    for p, chain in itertools.groupby(batches, lambda b: b.partition):
        before, claimed = None, ranges.pop(p, None)
        for b in chain:
            start = proven[p][1] + 1 if before else (claimed or b).first_offset
            at = (p, min(start, b.first_offset))  # the first offset that is left unproven if this batch is out of place
            nothing_before(*at)
            try: m = read_manifest(b.manifest)
            except ValueError as error: fail(*at, error)
            topic, topic_id = (m.topic, m.topic_id) if topic is None else (topic, topic_id)
            demand(m.topic_id == topic_id, *at, "the batch is for another topic of this name")  # rule 2
            demand((m.topic, m.partition, m.sequence, m.first, m.last)  # rule 2
                   == (topic, p, b.sequence, b.first_offset, b.last_offset), *at, "the batch contradicts its manifest")
            if before:  # rule 4
                demand((m.sequence, m.previous) == (before.sequence + 1, before.hash)
                       and b.first_offset >= start, *at, "the chain of batches is broken")
            else:  # rules 1 and 6
                demand(p > max(proven, default=-1), *at, "the batch is out of order")
                demand(b.first_offset <= start, *at, "the first batch of the range is absent")
                demand(not claimed or claimed.topic == topic.encode(), *at, "ranges.jsonl names another topic")
            check_signatures(b, m, command, roots)
            nothing_before(p, m.first)
            demand(m.entries, p, m.first, f"a gap: offsets {m.first} to {m.last} were gone before they could be read")
            for e in m.entries:
                if record and (record.partition, record.offset) < (p, e.offset): nothing_before(p, e.offset)
                check_record(record, p, e)
                record = next(records, None)
            before, proven[p] = m, (proven.get(p, [b.first_offset])[0], b.last_offset)
        nothing_before(p, b.last_offset + 1)
        demand(b.last_offset >= (claimed or b).last_offset, p, b.last_offset + 1, "the range's last batch is absent")
    nothing_before(2**63, 0)
    if not proven: stop(1, "FAIL batches.jsonl line 1: the folder has no batch")
    for p, (first, last) in proven.items(): print(f"OK topic {topic!a} partition {p} offsets {first} to {last}")

if __name__ == "__main__":
    trust, words = (sys.argv[2], sys.argv[3:]) if sys.argv[1:2] == ["--tsa-trust"] and sys.argv[2:] else (None, sys.argv[1:])
    if len(words) < (1 if trust else 2): stop(2, __doc__)
    if not os.path.isdir(words[0]): stop(2, f"{words[0]} is not a directory")
    if trust and not os.path.isfile(trust): stop(2, f"{trust} is not a file")
    check_folder(words[0], words[1:], trust)
