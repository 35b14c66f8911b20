import { get } from '../api.js';
import { h } from '../dom.js';
import { count, time } from '../format.js';
import { pagedList } from '../paging.js';
import { empty, heading } from '../widgets.js';

export const rejectionsAddress = (reason) => `#/rejections?${new URLSearchParams({ reason })}`;

export async function rejections({ query, signal, show }) {
  const recent = await get('internal/console/rejections', signal);
  const chosen = query.get('reason');
  const withReason = (wanted) => recent.filter(({ reason }) => wanted === null || reason === wanted);
  const choice = (label, reason) => h(reason === chosen ? 'a.button.primary' : 'a.button',
    { href: reason === null ? '#/rejections' : rejectionsAddress(reason) }, `${label} ${count(withReason(reason).length)}`);
  const reasons = [...new Set(recent.map(({ reason }) => reason))].sort();
  const rows = withReason(chosen).map(({ time: at, source: { topic, partition, offset }, reason, message }) => [
    // The state topic has rejections too, and no batches.
    topic.endsWith('.state')
      ? h('code', `${topic}-${partition}-${offset}`)
      : h('a.mono', { href: `#/records/${topic}/${partition}/${offset}` }, `${topic}-${partition}-${offset}`),
    time(at),
    h('span', h('code', reason), h('bdi.below', message)),
  ]);
  show('Rejections',
    heading('Recent rejections', 'The newest records of the rejected topic.'),
    recent.length > 0 && h('div.actions', choice('All', null), reasons.map((reason) => choice(reason, reason))),
    h('section.card', { 'aria-label': 'Rejections' }, await pagedList(rows, {
      columns: ['Record', 'Time', 'Reason'],
      noun: 'rejection',
      nothing: empty('No recent rejections', chosen ? 'None of the newest has that reason.' : 'Refused records appear here.'),
      signal,
    })));
}
