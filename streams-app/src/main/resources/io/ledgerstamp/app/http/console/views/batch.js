import { get } from '../api.js';
import { h } from '../dom.js';
import { abbreviated, count, time } from '../format.js';
import { pagedTable } from '../paging.js';
import { badge, card, copyable, empty, facts, heading, verdict } from '../widgets.js';
import { anchorBadges, batchAddress, offsetRange } from './topics.js';

function batchFacts(batch) {
  return facts(
    ['Offsets', offsetRange(batch.offsets)],
    ['Records', count(batch.offsets.records)],
    ['Anchors', anchorBadges(batch)],
    ['Sealed', time(batch.sealed_time)],
    ['Signed', batch.signing_time && time(batch.signing_time)],
    ['Manifest', copyable(batch.hash)],
    ['Follows', batch.sequence > 0 && copyable(batch.previous_hash)]);
}

export async function batch({ params: [topic, partition, number], signal, show }) {
  const load = (from) => get(`internal/console/chains/${topic}/${partition}/${number}?from=${from}`, signal);
  const first = await load(0);
  const sequence = Number(number);
  const isGap = first.batch?.offsets.records === 0;
  const ofTransactions = first.records.some(({ hash, reason }) => hash || reason);
  const neighbour = (label, other) => h('a.button', { href: batchAddress(topic, partition, other) }, label);
  const records = await pagedTable({
    columns: ofTransactions ? ['Record', 'Kafka timestamp', 'Outcome', 'Transaction'] : ['Record', 'Kafka timestamp'],
    noun: 'record',
    nothing: empty('No such batch is known',
      'It has not begun yet, or it is older than ', h('code', 'lookup.retention'), '.'),
    signal,
    async load(cursor) {
      const page = cursor === null ? first : await load(cursor);
      const rows = page.records.map(({ offset, timestamp, hash, reason }) => [
        h('a', { href: `#/records/${topic}/${partition}/${offset}` }, `Offset ${offset}`),
        time(timestamp),
        ...(ofTransactions ? [badge(reason ? 'bad' : 'good', reason ?? 'Accepted'), hash && h('code', abbreviated(hash))] : []),
      ]);
      return { rows, next: page.next };
    },
  });
  show(`Batch ${sequence}`,
    heading(`Batch ${sequence}`, h('a', { href: `#/topics/${topic}/${partition}` }, `${topic}, partition ${partition}`),
      sequence > 0 && neighbour('Earlier', sequence - 1), !first.is_last && neighbour('Later', sequence + 1)),
    isGap && verdict('bad', 'Gap',
      `Offsets ${offsetRange(first.batch.offsets)} were removed before they could be read. This batch records the loss.`),
    first.batch && card('Batch', batchFacts(first.batch)),
    !isGap && card(first.batch ? 'Records' : 'Records so far', records));
}
