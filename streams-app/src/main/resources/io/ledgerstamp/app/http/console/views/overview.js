import { holesNotice } from '../acceptance.js';
import { get, pause } from '../api.js';
import { lineChart } from '../chart.js';
import { h, refresh } from '../dom.js';
import { features } from '../features.js';
import { capitalized, compact, count, duration, plural, rough, time } from '../format.js';
import { badge, card, empty, facts, heading, notice, sandboxNotice, stateBadge, table } from '../widgets.js';
import { rejectionsAddress } from './rejections.js';
import { allChains, topicColumns, topicRows } from './topics.js';

const REFRESH_MS = 2000;
const NETWORKS = { xrpl: 'XRP Ledger', xahau: 'Xahau' };
const MOST_TOPICS = 8;

const THROUGHPUT = {
  title: 'Throughput',
  series: [
    { key: 'stamped_per_second', label: 'Stamped', tone: 'accent', filled: true },
    { key: 'rejected_per_second', label: 'Rejected', tone: 'bad' },
  ],
  value: (rate) => `${rough(rate)}/s`,
  tick: (rate) => `${compact(rate)}/s`,
  nothing: 'No records in this time',
};

/** Without KSI a record is stamped by a round, which only one instance of the group sees. */
const INTAKE = {
  ...THROUGHPUT,
  series: [{ key: 'accepted_per_second', label: 'Accepted', tone: 'accent', filled: true }, THROUGHPUT.series[1]],
};

const LATENCY = {
  title: 'Latency from record to stamp',
  series: [
    { key: 'latency_mean', label: 'Mean', tone: 'accent' },
    { key: 'latency_p99', label: '99% within', tone: 'second' },
  ],
  value: duration,
  tick: (seconds) => `${compact(seconds)} s`,
  nothing: 'No stamps in this time',
};

/** No event is ever refused. */
const withoutRejections = (chart) => ({ ...chart, series: chart.series.filter(({ tone }) => tone !== 'bad') });

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function tile(label, number, detail) {
  return h('div.card.tile', h('dt', label), h('dd.figure', count(number)), h('dd.muted', detail));
}

function tiles({ anchors, backlog, pipelines }, activity) {
  const waiting = backlog.batches > 0
    ? `${plural(backlog.batches, 'batch', 'batches')}, oldest ${duration(backlog.oldest_age_seconds)}`
    : 'read, not yet stamped';
  return [
    anchors.includes('ksi')
      ? tile('Stamped', activity.stamped, 'since it started')
      : tile('Accepted', activity.accepted, 'since it started'),
    features.ledger && tile('Rejected', sum(Object.values(activity.rejected)), 'since it started'),
    tile('Backlog', backlog.records, backlog.input_held ? 'full, so input is held' : waiting),
    tile('Lag', sum(pipelines.map(({ lag }) => Math.max(0, lag))), 'offsets still to read'),
  ];
}

function rejections(byReason) {
  const reasons = Object.entries(byReason).sort(([, a], [, b]) => b - a);
  if (reasons.length === 0) {
    return empty('Nothing was rejected', 'Refused records are counted here by their reason.');
  }
  return h('dl.bars', reasons.map(([reason, number]) => h('div',
    h('dt', h('a.mono', { href: rejectionsAddress(reason) }, reason)),
    h('dd', count(number)),
    h('dd.bar', h('meter', { max: reasons[0][1], value: number, 'aria-hidden': 'true' })))));
}

function gateways(all) {
  return table(['Service', 'State', 'Answered', 'Failed'], all.map((gateway) => [
    h('span', capitalized(gateway.service), h('code.below', gateway.url)),
    stateBadge(gateway.state),
    count(gateway.answered),
    count(gateway.failed),
  ]));
}

function authorities({ elected, authorities: all, rounds, last_round: last, renew_by: renewBy }) {
  if (!elected) {
    return empty('This instance makes no rounds', 'One instance of the group calls the authorities for all.');
  }
  return [
    table(['Authority', 'Answered', 'Failed'],
      all.map(({ url, answered, failed }) => [h('code', url), count(answered), count(failed)])),
    facts(['Rounds', count(rounds)], ['Last round', last && time(last)], ['To be renewed by', renewBy && time(renewBy)]),
  ];
}

function topics({ pipelines }, chains) {
  const rows = topicRows(pipelines, chains);
  return [
    rows.length === 0 ? empty('No topic is stamped yet') : table(topicColumns(), rows.slice(0, MOST_TOPICS)),
    rows.length > MOST_TOPICS && h('a', { href: '#/topics' }, `All ${count(rows.length)} topics`),
  ];
}

function indexState(index) {
  if (index === null) {
    return 'Switched off';
  }
  return index.unavailable
    ? `Not available: ${index.unavailable}`
    : h('a', { href: '#/keylets' }, plural(index.changes, 'change'));
}

function group({ instances, index }) {
  const seed = index?.seed;
  return facts(
    ['Instances', instances.length === 0 ? 'None has joined yet' : instances.map((at) => h('div', h('code', at)))],
    ['Keylet index', features.ledger && indexState(index)],
    ['Highest ledger', index?.highest_ledger_index],
    ['Seeded state', seed && [
      `${plural(seed.objects, 'object')} of ledger ${seed.ledger_index}`,
      !seed.complete && ', still arriving',
    ]]);
}

export async function overview({ signal, show }) {
  const load = () => Promise.all([get('v1/status', signal), get('internal/console/activity', signal), allChains(signal)]);
  const first = await load();
  const { anchors, network } = first[0];
  const charts = (anchors.includes('ksi') ? [THROUGHPUT, LATENCY] : [INTAKE])
    .map((chart) => lineChart(features.ledger ? chart : withoutRejections(chart)));
  const slots = {
    readiness: h('div'),
    notices: h('div.stack', { role: 'status' }),
    tiles: h('dl.tiles'),
    rejections: h('div'),
    gateways: h('div'),
    authorities: h('div.stack'),
    topics: h('div.stack'),
    group: h('div'),
  };

  function update([status, activity, chains]) {
    refresh(slots.readiness, status.ready ? badge('good', 'Ready') : badge('warn', 'Not ready'));
    refresh(slots.notices, status.problems.map((problem) => notice('bad', problem)),
      holesNotice(status.holes), status.sandbox && sandboxNotice());
    refresh(slots.tiles, tiles(status, activity));
    refresh(slots.rejections, rejections(activity.rejected));
    refresh(slots.gateways, gateways(status.gateways));
    refresh(slots.authorities, status.rounds && authorities(status.rounds));
    refresh(slots.topics, topics(status, chains));
    refresh(slots.group, group(status));
    charts.forEach((chart) => chart.update(activity.samples));
  }

  update(first);
  show('Overview',
    heading('Overview',
      [features.ledger && `${NETWORKS[network] ?? network}. `, 'Counts and charts are this instance’s own.'], slots.readiness),
    slots.notices,
    slots.tiles,
    card('Topics', slots.topics),
    h('div.columns',
      charts.map((chart) => chart.element),
      features.ledger && card('Rejections by reason', slots.rejections),
      anchors.includes('ksi') && card('Gateways', slots.gateways),
      anchors.includes('rfc3161') && card('Time-stamp authorities', slots.authorities),
      card('Group', slots.group)));

  for (;;) {
    await pause(REFRESH_MS, signal);
    try {
      update(await load());
    } catch {
      refresh(slots.readiness, badge('bad', 'No answer'));
      refresh(slots.notices, notice('bad', h('strong', 'The instance has stopped answering. '),
        'These figures are the last that it gave. The page keeps trying.'));
    }
  }
}
