// Decodes the first record of each output topic, and holds it against what `ledgerstamp tail` printed.
import { AvroDeserializer, SchemaRegistryClient, SerdeType } from "@confluentinc/schemaregistry";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [url, folder] = process.argv.slice(2);
const deserializer = new AvroDeserializer(new SchemaRegistryClient({ baseURLs: [url] }), SerdeType.VALUE, {});

const tailOf = (topic) =>
  readFileSync(`${folder}/${topic}.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Confluent's client applies no logical types, so a time is still a number and a decimal still bytes. */
function assertSame(theirs, ours, path) {
  if (Buffer.isBuffer(theirs)) {
    const hex = theirs.toString("hex").toUpperCase();
    const digits = (decimal) => decimal.replace(".", "").replace(/^0+|0+$/g, "");
    const sameDecimal = () => /^[\d.]+$/.test(ours) && digits(BigInt(`0x${hex}`).toString()) === digits(ours);
    assert.ok(hex === ours || sameDecimal(), `${path}: ${hex} is not ${ours}`);
  } else if (theirs !== null && typeof theirs === "object") {
    assert.deepEqual(Object.keys(theirs), Object.keys(ours), path);
    Object.keys(theirs).forEach((key) => assertSame(theirs[key], ours[key], `${path}.${key}`));
  } else {
    assert.equal(theirs, typeof theirs === "number" && typeof ours === "string" ? Date.parse(ours) : ours, path);
  }
}

for (const topic of ["transactions", "rejected", "keylets", "stamps", "batches"]) {
  const record = await deserializer.deserialize(`ledgerstamp.${topic}`, readFileSync(`${folder}/${topic}.avro`));
  assertSame(record, tailOf(topic)[0], topic);
  console.log(`Confluent's client decoded ${Object.keys(record).length} fields of ledgerstamp.${topic}`);
}

const hashes = JSON.parse(readFileSync(`${folder}/hashes.json`, "utf8"));
assert.deepEqual(tailOf("stamps").map((stamp) => stamp.hash).sort(), [...hashes].sort());
assert.equal(tailOf("transactions").find((record) => record.hash === hashes[2]).ledger_index, 7);
assert.deepEqual(tailOf("rejected").map((rejection) => rejection.source.offset), [3]);
console.log("Binary, hex and Avro from kcat were stamped, and junk was rejected");
