import { holesNotice } from '../acceptance.js';
import { get } from '../api.js';
import { fill, h } from '../dom.js';
import { abbreviated, time } from '../format.js';
import { pagedTable } from '../paging.js';
import { badge, card, copyable, deferred, empty, heading } from '../widgets.js';

const PAGE = 20;

/** What a payment delivered may be far less than its amount. */
function amountOf({ amount, delivered_amount: delivered }) {
  const shown = delivered ?? amount;
  return shown && h('span', `${shown.value} `, h('bdi', shown.currency_name ?? shown.currency ?? 'MPT'),
    !delivered && h('span.below', 'as stated'));
}

function typeOf({ type, account: sender, result }, address) {
  return h('span', type, ' ', result && result !== 'tesSUCCESS' && badge('bad', result),
    sender && sender !== address && h('span.below', 'sent by another account'));
}

function transactions(address, holes, signal) {
  return pagedTable({
    columns: ['Transaction', 'Type', 'Amount', 'Time', 'Ledger'],
    noun: 'transaction',
    nothing: empty('No history',
      'No transaction in the index touches it. The index knows only what this application has read and kept.'),
    signal,
    async load(cursor) {
      const page = await get(`internal/console/accounts/${address}?limit=${PAGE}&after=${cursor ?? ''}`, signal);
      fill(holes, holesNotice(page.holes));
      const rows = page.transactions.map(({ entry: { transaction_hash: hash, ledger_index: ledger }, transaction }) => [
        h('a.mono', { href: `#/transactions/${hash}` }, abbreviated(hash)),
        transaction && typeOf(transaction, address),
        transaction && amountOf(transaction),
        transaction?.close_time && time(transaction.close_time),
        ledger,
      ]);
      return { rows, next: page.next };
    },
  });
}

export async function account({ params: [address], signal, show }) {
  const { keylet } = await get(`v1/accounts/${address}`, signal);
  const holes = h('div');
  show('Account',
    heading('Account', copyable(address), h('a.button', { href: `#/keylets/${keylet}` }, 'Its root object')),
    holes,
    card('Transactions that touched it, newest first', deferred(signal, () => transactions(address, holes, signal))));
}
