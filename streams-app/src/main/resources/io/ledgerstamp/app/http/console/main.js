// Turns the address after # into a view. A view is an async function of a page: its parameters, a signal that fires
// when it is left, and show(), which it calls when it has something to show.

import { announce, fill, h } from './dom.js';
import { features, loadFeatures } from './features.js';
import { empty, failure, heading, loading } from './widgets.js';
import { account } from './views/account.js';
import { batch } from './views/batch.js';
import { keyletHistory } from './views/history.js';
import { keylets } from './views/keylets.js';
import { overview } from './views/overview.js';
import { record, transaction } from './views/record.js';
import { rejections } from './views/rejections.js';
import { search } from './views/search.js';
import { topic, topics } from './views/topics.js';
import { verification } from './views/verify.js';

/** Each has its pattern, its view, its section of the menu, and the feature that it needs. */
const ROUTES = [
  [/^\/?$/, overview, 'overview'],
  [/^\/search$/, search],
  [/^\/topics$/, topics, 'topics'],
  [/^\/topics\/([\w.-]+)(?:\/(\d+))?$/, topic, 'topics'],
  [/^\/topics\/([\w.-]+)\/(\d+)\/(\d+)$/, batch, 'topics'],
  [/^\/records\/([\w.-]+)\/(\d+)\/(\d+)$/, record, 'topics'],
  [/^\/transactions\/(\w+)$/, transaction, null, 'ledger'],
  [/^\/rejections$/, rejections, 'rejections', 'ledger'],
  [/^\/accounts\/(\w+)$/, account, 'keylets', 'ledger'],
  [/^\/keylets$/, keylets, 'keylets', 'ledger'],
  [/^\/keylets\/(\w+)$/, keyletHistory, 'keylets', 'ledger'],
  [/^\/verify$/, verification, 'verify'],
  [/^/, nowhere],
];

const main = document.getElementById('view');
const searchBox = document.getElementById('query');
let leaving = null;

function nowhere(page) {
  page.show('No such page', heading('No such page'),
    h('div.card', empty('The address leads nowhere', h('a', { href: '#/' }, 'Go to the overview'))));
}

function markSection(section) {
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.dataset.section === section ? 'page' : null;
  }
}

async function navigate() {
  const [, path, query] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  const [pattern, view, section, needs] = ROUTES.find(([candidate]) => candidate.test(path));
  if (leaving) {
    leaving.abort();
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  leaving = new AbortController();
  const { signal } = leaving;
  const show = (title, ...content) => {
    if (!signal.aborted) {
      document.title = `${title} · Ledgerstamp`;
      fill(main, content);
      announce(title);
    }
  };
  const parameters = new URLSearchParams(query);
  const typed = searchBox.value;
  searchBox.value = parameters.get('q') ?? '';
  markSection(section);
  fill(main, loading());
  try {
    await loadFeatures(signal);
    const shown = !needs || features[needs] ? view : nowhere;
    await shown({ params: path.match(pattern).slice(1), query: parameters, signal, show });
  } catch (error) {
    if (error.status === 400 && !signal.aborted) {
      // So that a typing error can be corrected.
      searchBox.value = typed;
    }
    show('Error', h('h1.unseen', 'Error'), h('div.card', failure(error, navigate)));
  }
}

document.getElementById('skip').addEventListener('click', () => main.focus());

document.getElementById('search').addEventListener('submit', (event) => {
  event.preventDefault();
  const q = searchBox.value.trim();
  if (q) {
    history.pushState(null, '', `#/search?${new URLSearchParams({ q })}`);
    navigate();
  }
});

addEventListener('keydown', (event) => {
  if (event.key === '/' && !event.ctrlKey && !event.metaKey && !event.target.matches('input, select')) {
    event.preventDefault();
    searchBox.focus();
    searchBox.select();
  }
});

addEventListener('hashchange', navigate);
navigate();
