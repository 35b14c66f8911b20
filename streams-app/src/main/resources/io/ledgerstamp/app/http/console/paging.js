import { announce, fill, h } from './dom.js';
import { plural } from './format.js';
import { failure, table, tableRows } from './widgets.js';

const LIST_PAGE = 50;

/**
 * A table that grows a page at a time. `load(cursor)` gives { rows, next }, and gets null for the first page.
 * Resolves to `nothing` if there are no rows at all.
 */
export async function pagedTable({ columns, noun, nouns, load, nothing, signal }) {
  const element = table(columns, []);
  const body = element.tBodies[0];
  const tally = h('span.muted');
  const problem = h('div');
  const more = h('button.button', { type: 'button', onclick: showMore }, 'Show more');
  let cursor = null;

  async function extend() {
    let rows;
    // A page may be empty without being the last.
    do {
      ({ rows, next: cursor } = await load(cursor));
    } while (rows.length === 0 && cursor !== null);
    const added = tableRows(columns, rows);
    body.append(...added);
    more.hidden = cursor === null;
    fill(tally, plural(body.rows.length, noun, nouns), cursor !== null && ' so far');
    return added;
  }

  async function showMore() {
    more.disabled = true;
    fill(problem);
    try {
      const added = await extend();
      added[0]?.querySelector('a')?.focus();
      announce(tally.textContent);
    } catch (error) {
      fill(problem, !signal.aborted && failure(error, showMore));
    }
    more.disabled = false;
  }

  await extend();
  return body.rows.length === 0 ? nothing : [element, problem, h('div.table-foot', tally, more)];
}

/** The same for rows that are all at hand. */
export function pagedList(rows, options) {
  const load = (cursor) => {
    const end = (cursor ?? 0) + LIST_PAGE;
    return { rows: rows.slice(cursor ?? 0, end), next: end < rows.length ? end : null };
  };
  return pagedTable({ ...options, load });
}
