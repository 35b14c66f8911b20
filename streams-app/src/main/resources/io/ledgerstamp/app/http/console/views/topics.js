// The stamped topics, and a topic's chains of batches. All of it is what the stores say; only an audit proves it.

import { get } from '../api.js';
import { h } from '../dom.js';
import { features } from '../features.js';
import { abbreviated, count, plural, time } from '../format.js';
import { pagedList, pagedTable } from '../paging.js';
import { badge, card, deferred, empty, heading, notice, stateBadge, table } from '../widgets.js';

const ANCHORS = { ksi: 'KSI', rfc3161: 'RFC 3161' };
const MOST_OFFSETS_SHOWN = 6;

/** Without KSI a store knows only that a batch was handed to the rounds. */
const upTo = () => (features.anchors.includes('ksi') ? 'Stamped up to' : 'Sealed up to');
const timeOf = (batch) => batch && (batch.signing_time ?? batch.sealed_time);

export const batchAddress = (topic, partition, sequence) => `#/topics/${topic}/${partition}/${sequence}`;
export const offsetRange = ({ first, last }) => (first === last ? String(first) : `${first} to ${last}`);
export const topicColumns = () => ['Topic', 'State', upTo(), 'Lag', 'Gaps', 'Anchors'];

export function anchorBadges(batch) {
  return h('span.badges',
    batch.signing_time && badge('good', batch.publication_time ? 'KSI, extended' : 'KSI'),
    batch.handed_to_rounds && badge('plain', 'Handed to RFC 3161'),
    !batch.signing_time && !batch.handed_to_rounds && badge('warn', 'Not signed yet'));
}

const gapsBadge = (gaps) => (gaps === 0 ? 'None' : badge('bad', plural(gaps, 'gap')));

function progress(chains) {
  const reached = chains.filter((chain) => chain.anchored_up_to >= 0);
  const latest = reached.map((chain) => timeOf(chain.last_anchored)).filter(Boolean).sort().at(-1);
  const offsets = reached.length > MOST_OFFSETS_SHOWN
    ? `in ${plural(reached.length, 'partition')}`
    : `${reached.length === 1 ? 'offset' : 'offsets'} ${reached.map((chain) => chain.anchored_up_to).join(', ')}`;
  return reached.length === 0 ? 'Nothing yet' : h('span', latest && time(latest), h('span.below', offsets));
}

/** Topics with gaps come first. The chains are null while the stores cannot be asked. */
export function topicRows(pipelines, chains) {
  const chainsOf = (topic) => chains?.filter((chain) => chain.topic === topic);
  return pipelines
    .map((pipeline) => ({ ...pipeline, own: chainsOf(pipeline.topic) }))
    .map((each) => ({ ...each, gaps: each.own?.flatMap((chain) => chain.gaps).length }))
    .sort((a, b) => Boolean(b.gaps) - Boolean(a.gaps) || a.topic.localeCompare(b.topic))
    .map(({ topic, state, lag, own, gaps }) => [
      h('a.mono', { href: `#/topics/${topic}` }, topic),
      stateBadge(state),
      own && progress(own),
      lag < 0 ? null : count(lag),
      own && gapsBadge(gaps),
      features.anchors.map((anchor) => ANCHORS[anchor]).join(', '),
    ]);
}

export const allChains = (signal) => get('internal/console/chains', signal).catch(() => null);

export async function topics({ signal, show }) {
  const [{ pipelines }, chains] = await Promise.all([get('v1/status', signal), allChains(signal)]);
  show('Topics',
    heading('Topics', 'Each partition of a topic has its own chain of signed batches.'),
    chains === null && notice('warn', 'The chains cannot be read just now, as an instance is starting or stopping.'),
    h('section.card', { 'aria-label': 'Topics' }, await pagedList(topicRows(pipelines, chains), {
      columns: topicColumns(),
      noun: 'topic',
      nothing: empty('No topic is stamped yet', 'None matches ', h('code', 'events.pattern'), ' so far.'),
      signal,
    })));
}

function gapTable(name, chains) {
  const rows = chains.flatMap(({ partition, gaps }) => gaps.map((gap) => [
    h('a', { href: batchAddress(name, partition, gap.sequence) }, `Offsets ${offsetRange(gap.offsets)}`),
    partition,
    time(timeOf(gap)),
  ]));
  return rows.length > 0 && card(['Gaps', gapsBadge(rows.length)],
    h('p.muted', 'These offsets were removed before they could be read, so they have no stamps.'),
    table(['Lost', 'Partition', 'Found'], rows));
}

function chain(name, partition, signal) {
  return pagedTable({
    columns: ['Batch', 'Offsets', 'Records', 'Time', 'Anchors', 'Manifest'],
    noun: 'batch',
    nouns: 'batches',
    nothing: empty('No batches', 'None has been sealed yet, or all are older than ', h('code', 'lookup.retention'), '.'),
    signal,
    async load(cursor) {
      const { batches, next } = await get(`internal/console/chains/${name}/${partition}?from=${cursor ?? ''}`, signal);
      const rows = batches.map((batch) => [
        h(batch.offsets.records === 0 ? 'a.link.bad' : 'a.link',
          { href: batchAddress(name, partition, batch.sequence) }, `Batch ${batch.sequence}`),
        offsetRange(batch.offsets),
        batch.offsets.records === 0 ? badge('bad', 'Gap') : count(batch.offsets.records),
        time(timeOf(batch)),
        anchorBadges(batch),
        h('span', h('code', abbreviated(batch.hash)),
          h('span.below', batch.sequence === 0 ? 'starts the chain' : `follows ${abbreviated(batch.previous_hash)}`)),
      ]);
      return { rows, next };
    },
  });
}

export async function topic({ params: [name, chosen], signal, show }) {
  const chains = await get(`internal/console/chains?${new URLSearchParams({ topic: name })}`, signal);
  const partition = chosen ?? (chains.find((each) => each.batches > 0) ?? chains[0])?.partition;
  const partitions = chains.map((each) => [
    h('a', { href: `#/topics/${name}/${each.partition}`, 'aria-current': String(each.partition) === String(partition) && 'true' },
      `Partition ${each.partition}`),
    count(each.batches),
    progress([each]),
    gapsBadge(each.gaps.length),
  ]);
  show(name,
    heading(name, ['To hold the topic against these batches, run ', h('code', `ledgerstamp audit --topic ${name}`), '.']),
    gapTable(name, chains),
    card('Partitions', await pagedList(partitions, {
      columns: ['Partition', 'Batches', upTo(), 'Gaps'],
      noun: 'partition',
      nothing: empty('No chain', 'The topic is not stamped, or has not been read yet.'),
      signal,
    })),
    chains.length > 0 && h('section.card.chain', h('h2', `The chain of partition ${partition}, newest first`),
      deferred(signal, () => chain(name, partition, signal))));
}
