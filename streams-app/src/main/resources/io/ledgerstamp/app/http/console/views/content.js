// What a source record holds, and what its signatures do and do not show.

import { h } from '../dom.js';
import { fromHex, plural, sentence, textOrHex, time } from '../format.js';
import { downloadButton, facts, notice } from '../widgets.js';

const UNSIGNED = {
  pseudo: 'a pseudo-transaction, which validators make',
  emitted: 'a transaction that a Hook emitted',
  'batch-inner': 'a member of a Batch',
};

function signatureVerdict({ signing, signers, master_key: master }) {
  if (signing in UNSIGNED) {
    return notice('warn', h('strong', 'Unsigned. '),
      `It has the form of ${UNSIGNED[signing]}. Anyone could have written it.`);
  }
  if (signing === 'multi') {
    return notice('good', h('strong', 'Valid signatures. '),
      signers.length > 0 && `It has ${plural(signers.length, 'signer')}. `,
      'Only the ledger knows whether they make the account’s quorum.');
  }
  return notice('good', h('strong', 'Valid signature. '), master
    ? 'It is by the account’s master key.'
    : 'Only the ledger knows whether its key may act for the account.');
}

const accountLink = (address) => address && h('a.mono', { href: `#/accounts/${address}` }, address);
const strangersText = (hex) => hex && h('bdi.quoted', textOrHex(hex));

function amount(value) {
  return value && [
    `${value.value} `,
    h('bdi', value.currency ?? `of MPT ${value.mpt_issuance_id}`),
    value.issuer && [', issued by ', accountLink(value.issuer)],
  ];
}

function memos(fields) {
  return (fields?.Memos ?? []).map(({ Memo: memo }) => ['Memo', strangersText(memo?.MemoData ?? memo?.MemoType)]);
}

function accepted(transaction, key) {
  const fields = JSON.parse(transaction.tx_json);
  const { erased_fields: erased, close_time: closed } = transaction;
  const ledger = transaction.ledger_index && [transaction.ledger_index, closed && `, closed ${time(closed)}`];
  return [
    signatureVerdict(transaction),
    facts(
      ['Type', transaction.type],
      ['Account', accountLink(transaction.account)],
      ['Destination', accountLink(transaction.destination)],
      ['Destination tag', transaction.destination_tag],
      ['Amount', amount(transaction.amount)],
      ['Delivered', amount(transaction.delivered_amount)],
      ['Fee', transaction.fee_drops === null ? null : plural(transaction.fee_drops, 'drop')],
      ['Result', transaction.result && [h('code', transaction.result), h('span.muted', ' as the input says')]],
      ['Ledger', ledger],
      ...memos(fields),
      ['Record key', strangersText(key)],
      ['Erased', erased.length > 0 && `${erased.join(', ')}. The stamp is that of the original bytes.`]),
    fields && h('details', h('summary', 'JSON'), h('pre', JSON.stringify(fields, null, 2))),
    // With a field erased, these bytes are no longer the stamped ones.
    erased.length === 0 && transaction.tx_blob && h('div.actions',
      downloadButton('Download .bin', `${transaction.hash}.bin`, fromHex(transaction.tx_blob))),
  ];
}

/** Null for a topic whose values are not shown. */
export function eventContent(event, name) {
  if (event === null) {
    return h('p.muted', 'The values of this topic are not shown. ', h('code', 'console.values.pattern'), ' allows it.');
  }
  const { key, value, value_bytes: bytes } = event;
  const absent = bytes < 0 ? 'None: the record is a tombstone' : `${plural(bytes, 'byte')}, too long to show`;
  return [
    facts(['Key', strangersText(key)], ['Value', value === null ? absent : strangersText(value) || 'Empty']),
    value !== null && h('div.actions', downloadButton('Download .bin', `${name}.bin`, fromHex(value))),
  ];
}

/** The record was judged again just now, perhaps under other settings than when its status was decided. */
export function contentOf({ transaction, message, key }, status) {
  const changed = (transaction === null) !== (status.status === 'rejected');
  return [
    changed && notice('warn', 'The present settings judge this record otherwise than when it was read.'),
    transaction
      ? accepted(transaction, key)
      : [notice('bad', sentence(message)), facts(['Record key', strangersText(key)])],
  ];
}
