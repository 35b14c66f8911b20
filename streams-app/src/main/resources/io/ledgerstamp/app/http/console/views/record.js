// The page of a transaction, or of any other source record.

import { acceptanceFacts } from '../acceptance.js';
import { download, find, get, pause, verify } from '../api.js';
import { fill, h } from '../dom.js';
import { abbreviated, count, fromHex, time } from '../format.js';
import { proofDrawing, reasonOf, stepList, TONES } from '../proof.js';
import { timeStampFacts } from '../time-stamp.js';
import {
  badge, card, copyable, deferred, downloadButton, empty, facts, heading, mark, notice, sandboxNotice, verdict,
} from '../widgets.js';
import { contentOf, eventContent } from './content.js';
import { batchAddress } from './topics.js';

const REFRESH_MS = 1000;

const placeOf = ({ topic, partition, offset }) => `${topic}/${partition}/${offset}`;

/** As in an evidence folder. */
const fileName = (status) => status.hash ?? placeOf(status.source).replaceAll('/', '-');

function signatureButton(status) {
  return status.signature
    && downloadButton('Download .ksig', `${fileName(status)}.ksig`, fromHex(status.signature), { primary: true });
}

function stampVerdict(status) {
  if (status.status === 'rejected') {
    return verdict('bad', 'Rejected',
      ['It was refused as ', h('code', status.reason), ', and has no stamp. Its batch records the refusal.']);
  }
  if (status.status === 'pending') {
    return verdict('plain', 'Accepted, and waiting for its stamp',
      'The stamp will appear here when its batch is signed.');
  }
  return verdict('good', `Stamped at ${time(status.signing_time)}`,
    status.hash
      ? 'These bytes existed at that second. A stamp alone does not say that the ledger accepted them.'
      : 'The record’s value existed at that second.',
    signatureButton(status));
}

/** The banner is the page's verdict, which a stamp that fails must not keep. */
function proof(status, banner, signal) {
  const outcome = h('span');
  return card(['Proof', outcome], deferred(signal, async () => {
    const signature = new Blob([fromHex(status.signature)]);
    const verification = await verify({ signature, hash: status.document_sha256 }, signal);
    const { result, anchor, notices, steps } = verification;
    const failed = TONES[result] === 'bad';
    if (failed) {
      fill(banner, verdict('bad', 'The stamp does not verify', reasonOf(verification), signatureButton(status)));
    } else {
      fill(outcome, anchor ? badge('good', 'Verified just now') : badge('warn', 'Not proven'));
    }
    return [
      !anchor && !failed && notice('warn', result === 'OK' ? notices[0] : reasonOf(verification)),
      proofDrawing(verification, { isStamp: true }),
      h('details', { open: result !== 'OK' }, h('summary', `The ${steps.length} checks`), stepList(verification)),
    ];
  }));
}

function timeStamp({ round, ...status }, signal) {
  const proven = round.result === 'OK';
  return card(['Time-stamp', proven ? badge('good', 'Verified just now') : badge('warn', 'Not proven')],
    !proven && notice('warn', reasonOf(round)),
    timeStampFacts(round.time_stamp, { proven }, ['Round', count(round.number)]),
    deferred(signal, async () => h('div.actions', downloadButton('Download .ers', `${fileName(status)}.ers`,
      await download(`v1/records/${placeOf(status.source)}/evidence-record`, signal)))));
}

function whatIsKnown({ known, acceptance, hash }, signal) {
  const step = (holds, label) => h('li', mark(holds ? 'good' : 'plain'), h('span', label),
    h(`span.outcome.${holds ? 'good' : 'plain'}`, holds ? 'Proven' : 'Not proven'));
  return card('What is known',
    h('ol.steps',
      step(known.signed, 'Signed'), step(known.stamped, 'Stamped'), step(known.accepted, 'Accepted by the ledger')),
    !known.accepted && h('p.muted', acceptance ? reasonOf(acceptance) : 'No proof of acceptance is recorded.'),
    known.accepted && [
      acceptanceFacts(acceptance),
      deferred(signal, async () => h('div.actions',
        downloadButton('Download xPOP', `${hash}.xpop.json`, await download(`v1/transactions/${hash}/xpop`, signal)))),
    ]);
}

function stampFacts(status) {
  const { topic, partition, offset } = status.source;
  const extension = status.publication_time ? `To the publication of ${time(status.publication_time)}` : 'Not yet';
  return facts(
    ['Topic', h('a.mono', { href: `#/topics/${topic}/${partition}` }, topic)],
    ['Place', h('a', { href: `#/records/${placeOf(status.source)}` }, `Partition ${partition}, offset ${offset}`)],
    ['Kafka timestamp', status.timestamp && time(status.timestamp)],
    ['Batch', h('a', { href: batchAddress(topic, partition, status.batch_sequence) }, `Batch ${status.batch_sequence}`)],
    ['SHA-256', status.document_sha256 && copyable(status.document_sha256)],
    ['Extended', status.signature && extension]);
}

function content(status, isEvent, signal) {
  return card('Content', deferred(signal, async () => {
    try {
      const place = placeOf(status.source);
      return isEvent
        ? eventContent(await get(`internal/console/events/${place}`, signal), fileName(status))
        : contentOf(await get(`v1/records/${place}/transaction`, signal), status);
    } catch (error) {
      if (error.status !== 410) {
        throw error;
      }
      const consolation = status.status === 'rejected' ? '' : ' The stamp still holds for any true copy.';
      return empty('The source record is gone', `${error.message}.${consolation}`);
    }
  }));
}

async function showRecord({ signal, show }, path, kind, name) {
  let status = await find(path, signal);
  if (!status) {
    show('Not found', heading(kind, copyable(name)), h('div.card', empty(`No such ${kind.toLowerCase()} is known`,
      'It has not been read yet, or it is older than ', h('code', 'lookup.retention'), '. For an old one, ',
      h('code', 'ledgerstamp export'), ' still gives the signature.')));
    return;
  }
  for (;;) {
    const isEvent = status.hash === null && status.status !== 'rejected';
    const title = status.hash ? 'Transaction' : 'Record';
    const banner = h('div', stampVerdict(status));
    show(`${title} ${status.hash ? abbreviated(status.hash) : name}`,
      heading(title, copyable(fileName(status))),
      banner,
      status.sandbox && sandboxNotice(),
      status.known && whatIsKnown(status, signal),
      status.signature && proof(status, banner, signal),
      status.round && timeStamp(status, signal),
      h('div.columns', content(status, isEvent, signal), card('Source record', stampFacts(status))));
    if (status.status !== 'pending') {
      return;
    }
    while (status.status === 'pending') {
      await pause(REFRESH_MS, signal);
      // A rebalance is no reason to take the page away.
      status = await get(path, signal).catch(() => status);
    }
  }
}

export function transaction(page) {
  const [hash] = page.params;
  return showRecord(page, `v1/transactions/${hash}`, 'Transaction', hash);
}

export function record(page) {
  return showRecord(page, `v1/records/${page.params.join('/')}`, 'Record', page.params.join('-'));
}
