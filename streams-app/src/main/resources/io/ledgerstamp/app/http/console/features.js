// What the deployment has. Without the ledger, no page has a word of it.

import { get } from './api.js';

export const features = { ledger: false, index: false, anchors: [] };
let loaded = false;

/** Asks the instance once, and fits the frame to its answer. */
export async function loadFeatures(signal) {
  if (!loaded) {
    Object.assign(features, await get('internal/console/features', signal));
    loaded = true;
    for (const link of document.querySelectorAll('nav [data-needs]')) {
      link.hidden = !features[link.dataset.needs];
    }
    if (features.ledger) {
      document.getElementById('query').placeholder = 'Hash, CTID, address, keylet or topic-partition-offset';
    }
  }
}
