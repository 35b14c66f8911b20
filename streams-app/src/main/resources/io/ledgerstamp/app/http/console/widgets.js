// The parts that the views are built from. A tone is good, bad, warn or plain.

import { announce, fill, h, svg } from './dom.js';
import { capitalized, sentence } from './format.js';

const ICONS = {
  good: 'M5 12.5l4.5 4.5L19 7.5',
  bad: 'M7 7l10 10M17 7L7 17',
  warn: 'M12 6v8m0 4v.1',
  plain: 'M7 12h10',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  download: 'M12 4v11m-5-4l5 5 5-5M5 20h14',
  document: 'M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 16h6',
  anchor: 'M12 3l8 3v6c0 5-4 8-8 9-4-1-8-4-8-9V6z',
};

export function icon(name) {
  return svg('svg.icon', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: ICONS[name] }));
}

export function mark(tone) {
  return h(`span.mark.${tone}`, icon(tone));
}

export function badge(tone, text) {
  return h(`span.badge.${tone}`, text);
}

const STATE_TONES = {
  up: 'good', running: 'good', connecting: 'warn', created: 'warn', rebalancing: 'warn', waiting: 'warn',
};

export function stateBadge(state) {
  const name = state.toLowerCase();
  return badge(STATE_TONES[name] ?? 'bad', capitalized(name.replaceAll('_', ' ')));
}

export function heading(title, detail, ...actions) {
  return h('header.heading', h('div', h('h1', title), detail && h('p.muted', detail)), h('div.actions', actions));
}

export function card(title, ...content) {
  return h('section.card', h('h2', title), content);
}

export function notice(tone, ...content) {
  return h(`div.notice.${tone}`, mark(tone), h('p', content));
}

export function sandboxNotice() {
  return notice('warn', h('strong', 'Sandbox. '),
    'Stamps from the sandbox are signed with a local key. They prove nothing to outsiders.');
}

export function verdict(tone, title, explanation, ...actions) {
  return h(`section.verdict.${tone}`,
    mark(tone),
    h('div', h('h2', title), h('p', explanation)),
    h('div.actions', actions));
}

/** Rows are [name, value]. One without a value is left out. */
export function facts(...rows) {
  return h('dl.facts', rows
    .filter(([, value]) => value != null && value !== false)
    .map(([name, value]) => h('div', h('dt', name), h('dd', value))));
}

/** On a narrow screen each row stacks, with its cells labelled. */
export function table(columns, rows) {
  return h('table.table',
    h('thead', h('tr', columns.map((name) => h('th', { scope: 'col' }, name)))),
    h('tbody', tableRows(columns, rows)));
}

export function tableRows(columns, rows) {
  return rows.map((cells) => h('tr', cells.map((cell, at) => h('td', { 'data-label': columns[at] }, cell ?? '–'))));
}

export function empty(title, ...explanation) {
  return h('div.empty', h('strong', title), h('p.muted', explanation));
}

export function loading() {
  return h('div.loading', { role: 'status', 'aria-label': 'Loading' }, h('i'), h('i'), h('i'));
}

const FAILURES = {
  0: 'The instance does not answer',
  400: 'Check what was entered',
  404: 'Not found',
  410: 'The source record is gone',
  501: 'Switched off',
  503: 'Not available just now',
};

export function failure(error, retry) {
  const lasting = [400, 410, 501].includes(error.status);
  return h('div.empty', { role: 'alert' },
    h('strong', FAILURES[error.status] ?? 'Something went wrong'),
    h('p.muted', sentence(error.message)),
    !lasting && h('button.button', { type: 'button', onclick: retry }, 'Try again'));
}

/** A part of a page that loads, and may fail, by itself. */
export function deferred(signal, load) {
  const slot = h('div.stack');
  const start = async () => {
    fill(slot, loading());
    try {
      fill(slot, await load());
    } catch (error) {
      if (!signal.aborted) {
        fill(slot, failure(error, start));
      }
    }
  };
  start();
  return slot;
}

/** Browsers give no clipboard to plain HTTP off loopback. There a click still selects the whole value. */
export function copyable(text) {
  const button = navigator.clipboard && h('button.copy', { type: 'button', 'aria-label': 'Copy', title: 'Copy' });
  button?.append(icon('copy'));
  button?.addEventListener('click', async () => {
    const copied = await navigator.clipboard.writeText(text).then(() => true, () => false);
    fill(button, icon(copied ? 'good' : 'bad'));
    announce(copied ? 'Copied' : 'The browser refused to copy');
    setTimeout(() => fill(button, icon('copy')), 1500);
  });
  return h('span.copyable', h('code', text), button);
}

export function downloadButton(label, name, bytes, { primary = false } = {}) {
  const onclick = () => {
    const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
    h('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return h(primary ? 'button.button.primary' : 'button.button', { type: 'button', onclick }, icon('download'), label);
}
