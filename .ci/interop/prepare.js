// Registers the .avsc files as a user would, and writes one input record in each form.
import { AvroSerializer, SchemaRegistryClient, SerdeType } from "@confluentinc/schemaregistry";
import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";

const [url, folder] = process.argv.slice(2);
const registry = new SchemaRegistryClient({ baseURLs: [url] });

const records = {
  raw: "RawTransaction",
  state: "LedgerState",
  transactions: "Transaction",
  rejected: "Rejection",
  keylets: "KeyletChange",
  stamps: "Stamp",
  batches: "Batch",
};
for (const [topic, record] of Object.entries(records)) {
  const schema = readFileSync(new URL(`../../schemas/src/main/avro/${record}.avsc`, import.meta.url), "utf8");
  await registry.register(`ledgerstamp.${topic}-value`, { schema });
}

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const digest = (algorithm, bytes) => createHash(algorithm).update(bytes).digest();

/** A payment of 1 XRP from a new Ed25519 account, with its fields in canonical order. */
function signedPayment() {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const key = Buffer.concat([hex("ED"), Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url")]);
  const account = digest("ripemd160", digest("sha256", key));
  const before = Buffer.concat([hex("120000 2400000001 6140000000000F4240 68400000000000000A 7321"), key]);
  const after = Buffer.concat([hex("8114"), account, hex("8314"), Buffer.alloc(20, 7)]);
  const signature = sign(null, Buffer.concat([Buffer.from("STX\0"), before, after]), privateKey);
  return Buffer.concat([before, hex("7440"), signature, after]);
}

const blobs = [signedPayment(), signedPayment(), signedPayment()];
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
const envelope = { tx_blob: blobs[2], meta_blob: null, ledger_index: 7, close_time: null };

writeFileSync(`${folder}/input-binary`, blobs[0]);
writeFileSync(`${folder}/input-hex`, `${blobs[1].toString("hex")}\n`);
writeFileSync(`${folder}/input-avro`, await serializer.serialize("ledgerstamp.raw", envelope));
writeFileSync(`${folder}/input-junk`, "not a transaction");

const hashOf = (blob) => digest("sha512", Buffer.concat([Buffer.from("TXN\0"), blob])).subarray(0, 32);
writeFileSync(`${folder}/hashes.json`, JSON.stringify(blobs.map((blob) => hashOf(blob).toString("hex").toUpperCase())));
