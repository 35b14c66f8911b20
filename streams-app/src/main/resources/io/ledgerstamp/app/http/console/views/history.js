import { holesNotice } from '../acceptance.js';
import { find } from '../api.js';
import { fill, h } from '../dom.js';
import { capitalized } from '../format.js';
import { pagedTable } from '../paging.js';
import { badge, card, copyable, deferred, empty, heading } from '../widgets.js';
import { entryTypes, typeName } from './keylets.js';

const PAGE = 50;
const ACTION_TONES = { created: 'good', deleted: 'bad', named: 'warn' };

function changes(keylet, holes, signal) {
  return pagedTable({
    columns: ['Transaction', 'Change', 'Ledger', 'Position'],
    noun: 'transaction',
    nothing: empty('No history',
      'No transaction in the index touches it. The index knows only what this application has read and kept.'),
    signal,
    async load(cursor) {
      const page = await find(`v1/keylets/${keylet}/history?limit=${PAGE}&after=${cursor ?? ''}`, signal);
      fill(holes, holesNotice(page?.holes ?? []));
      const rows = (page?.history ?? []).map((entry) => [
        h('a.mono', { href: `#/transactions/${entry.transaction_hash}` }, entry.transaction_hash),
        badge(ACTION_TONES[entry.action] ?? 'plain', capitalized(entry.action)),
        entry.ledger_index,
        entry.transaction_index,
      ]);
      return { rows, next: page?.next ?? null };
    },
  });
}

export async function keyletHistory({ params, signal, show }) {
  const keylet = params[0].toUpperCase();
  const type = typeName(await entryTypes(signal), keylet);
  const holes = h('div');
  show(type,
    heading(type, copyable(keylet),
      h('a.button', { href: `#/keylets?type=${keylet.slice(0, 4)}` }, `Browse ${type} objects`)),
    holes,
    card('History, oldest first', deferred(signal, () => changes(keylet, holes, signal))));
}
