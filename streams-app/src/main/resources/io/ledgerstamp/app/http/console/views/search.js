// Works out what was typed, and takes the place of the search in the history with its page.

import { find } from '../api.js';
import { h } from '../dom.js';
import { features } from '../features.js';
import { pastedHex } from '../format.js';
import { card, empty, facts, heading } from '../widgets.js';
import { ANY_TYPE, justBelow } from './keylets.js';

const ADDRESS = /^r[1-9A-HJ-NP-Za-km-z]{24,34}$/;
const CTID = /^C[0-9A-F]{15}$/;
const RECORD = /^([\w.-]+)[-/](\d+)[-/](\d+)$/;

/** A hash and an object's key look alike. */
async function placeOfHash(hash, signal) {
  if (await find(`v1/transactions/${hash}`, signal)) {
    return `transactions/${hash}`;
  }
  // If the index cannot tell, the transaction's page still says what is known.
  const object = await find(`v1/keylets/first?low=${ANY_TYPE}${justBelow(hash)}&high=${ANY_TYPE}${hash}`, signal)
    .catch(() => null);
  return object ? `keylets/${object.keylet}` : `transactions/${hash}`;
}

async function placeOf(typed, signal) {
  // The name of a file in an evidence folder will do.
  const text = typed.trim().replace(/^["']|["']$/g, '').replace(/\.(ksig|bin|ers|xpop\.json)$/, '');
  const hex = pastedHex(text);
  if (RECORD.test(text)) {
    return text.replace(RECORD, 'records/$1/$2/$3');
  }
  if (!features.ledger) {
    return null;
  }
  if (hex?.length === 64) {
    return placeOfHash(hex, signal);
  }
  if (hex?.length === 68) {
    return `keylets/${hex}`;
  }
  if (CTID.test(hex)) {
    const place = await find(`internal/console/ctids/${hex}`, signal);
    return place && `records/${place.topic}/${place.partition}/${place.offset}`;
  }
  return ADDRESS.test(text) ? `accounts/${text}` : null;
}

export async function search({ query, signal, show }) {
  const typed = query.get('q') ?? '';
  const place = await placeOf(typed, signal);
  signal.throwIfAborted();
  if (place) {
    location.replace(`#/${place}`);
    return;
  }
  if (features.ledger && CTID.test(pastedHex(typed))) {
    show('Not found', heading('CTID', h('code', pastedHex(typed))), h('div.card', empty('No such transaction was found',
      'It is of another network, has not been read, or came without its metadata. In input that is not in the order ',
      'of its ledgers, only the newest records are searched; its hash still finds it.')));
    return;
  }
  const digits = features.ledger && pastedHex(typed)?.length;
  show('Search',
    heading('Nothing to look up',
      ['“', h('bdi', typed), '” is none of these', digits ? `: it has ${digits} hex digits.` : '.']),
    card('What you can search for', facts(
      ...(features.ledger ? [
        ['Transaction', ['Its hash, 64 hex digits, or its CTID, 16 that start with ', h('code', 'C')]],
        ['Ledger object', 'Its keylet, 68 hex digits, or its key, 64'],
        ['Account', ['Its address, which starts with ', h('code', 'r')]],
      ] : []),
      ['Any record', ['Its place, as ', h('code', 'topic-partition-offset')]])));
}
