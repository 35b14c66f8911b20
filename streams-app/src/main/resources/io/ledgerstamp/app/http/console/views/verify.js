import { acceptanceFacts } from '../acceptance.js';
import { ApiError, verify } from '../api.js';
import { announce, fill, h } from '../dom.js';
import { features } from '../features.js';
import { abbreviated, plural, time, toHex } from '../format.js';
import { digestOf, proofDrawing, reasonOf, stepList } from '../proof.js';
import { timeStampFacts } from '../time-stamp.js';
import { card, copyable, deferred, facts, heading, icon, notice, sandboxNotice, verdict } from '../widgets.js';

/** Of an evidence record. A KSI signature is much smaller. */
const MAX_SIGNATURE_BYTES = 4 * 2 ** 20;
/** The instance takes 8 MiB in all. */
const MAX_UPLOAD_BYTES = 8_000_000;
/** A browser hashes only what it holds in memory. */
const MAX_LOCAL_BYTES = 2 ** 30;
/** The algorithms that browsers have, by the first byte of an imprint. */
const LOCAL_ALGORITHMS = { '00': 'SHA-1', '01': 'SHA-256', '04': 'SHA-384', '05': 'SHA-512' };

const refusal = (message) => new ApiError(400, message);

async function read(file) {
  try {
    return await file.arrayBuffer();
  } catch {
    throw refusal('a file cannot be read, or has changed since it was chosen; choose it again');
  }
}

/** The part of the request that stands for the document. Browsers cannot hash on plain HTTP off loopback. */
async function documentPart(file, { document_hash: imprint, time_stamp: stamp }) {
  const algorithm = stamp ? stamp.imprint.split(':')[0] : LOCAL_ALGORITHMS[imprint?.slice(0, 2) ?? '01'];
  if (crypto.subtle && Object.values(LOCAL_ALGORITHMS).includes(algorithm) && file.size <= MAX_LOCAL_BYTES) {
    return { hash: `${algorithm}:${toHex(new Uint8Array(await crypto.subtle.digest(algorithm, await read(file))))}` };
  }
  if (file.size > MAX_UPLOAD_BYTES) {
    throw refusal('the document is too large to be hashed here; enter its hash instead');
  }
  return { document: new Blob([await read(file)]) };
}

async function check({ signature: signatureFile, document: file, hash }, signal) {
  if (signatureFile.size > MAX_SIGNATURE_BYTES) {
    return { result: 'PARSE', message: 'the file is larger than any signature or time-stamp' };
  }
  const signature = new Blob([await read(signatureFile)]);
  // Only the signature knows the algorithm that the document is to be hashed with.
  const alone = await verify(hash ? { signature, hash } : { signature }, signal);
  if (!file || !(alone.document_hash || alone.time_stamp || alone.acceptance)) {
    return alone;
  }
  const part = await documentPart(file, alone);
  const hashedWhere = part.hash ? 'Hashed in this browser' : 'Hashed by the instance, and not kept';
  return { ...await verify({ signature, ...part }, signal), hashedWhere };
}

/** Green is kept for a document that is proven, not for a signature that is merely sound. */
function wording(verification) {
  const { result, anchor, document_checked: checked, signing_time: signed } = verification;
  if (result !== 'OK') {
    const titles = { FAIL: 'Verification failed', NA: 'Inconclusive', PARSE: 'Not a signature or a time-stamp' };
    return [result === 'NA' ? 'warn' : 'bad', titles[result], reasonOf(verification)];
  }
  if (!anchor) {
    return ['warn', 'Consistent, but not proven', 'This instance has no trust anchor to hold the signature against.'];
  }
  if (verification.acceptance) {
    return ['good', 'Verified', `Ledger ${verification.acceptance.ledger_index} holds this transaction.`];
  }
  return checked
    ? ['good', 'Verified', `This document existed, exactly as it is, at ${time(signed)}.`]
    : ['warn', 'The signature is sound, but no document was checked',
      'Add the document to see whether it is the one that was signed.'];
}

function report(verification) {
  const { steps, anchor, identities, hashedWhere, document_hash: signedHash, signing_time: signed } = verification;
  const [tone, title, explanation] = wording(verification);
  announce(`${title}. ${explanation}`);
  const drawing = proofDrawing(verification, { isStamp: false });
  return [
    verdict(tone, title, explanation),
    verification.sandbox && sandboxNotice(),
    signedHash && h('div.columns',
      steps.length > 0 && card('Steps', stepList(verification)),
      card('Signature', facts(
        [anchor ? 'Signed at' : 'Claims the time', signed && time(signed)],
        ['Signed hash', copyable(digestOf(signedHash))],
        ['Identities', identities.length > 0 && h('bdi', identities.join(' :: '))],
        ['Policy', verification.policy],
        ['Document', hashedWhere]))),
    verification.time_stamp && card('Time-stamp',
      timeStampFacts(verification.time_stamp, { proven: Boolean(anchor) },
        ['It rests on', anchor && h('bdi', anchor)],
        ['Document', hashedWhere]),
      anchor && h('p.muted', 'Whether a certificate was revoked was not checked.')),
    verification.acceptance && card(anchor ? 'Acceptance' : 'What it claims',
      acceptanceFacts(verification.acceptance, ['Transaction', copyable(verification.acceptance.transaction_hash)])),
    drawing && card('Proof', drawing),
  ];
}

function dropZone(name, label, hint, onFiles) {
  const chosen = h('span.muted', hint);
  const input = h('input.unseen', { type: 'file', id: name, multiple: true });
  input.addEventListener('change', () => {
    const files = [...input.files];
    // Or choosing the same file again, after changing it, would go unnoticed.
    input.value = '';
    onFiles(files, name);
  });
  const element = h('label.drop', { 'data-name': name },
    input, icon(name === 'signature' ? 'anchor' : 'document'), h('strong', label), chosen);
  return {
    element,
    show(file) {
      element.classList.toggle('chosen', Boolean(file));
      fill(chosen, file ? [fileName(file), h('div', plural(file.size, 'byte'))] : hint);
    },
  };
}

/** An evidence file is named by a hash, which would not fit a line. */
function fileName({ name }) {
  return h('bdi.mono', name.replace(/^[0-9A-F]{64}(?=\.)/i, abbreviated));
}

function acceptDrops(signal, onFiles) {
  const highlight = (on) => document.body.classList.toggle('dragging', on);
  const listen = (type, listener) => addEventListener(type, (event) => {
    if (event.dataTransfer.types.includes('Files')) {
      event.preventDefault();
      listener(event);
    }
  }, { signal });
  listen('dragover', () => highlight(true));
  listen('dragleave', () => highlight(false));
  listen('drop', (event) => {
    highlight(false);
    onFiles([...event.dataTransfer.files], event.target.closest('.drop')?.dataset.name);
  });
}

export function verification({ signal, show }) {
  const chosen = { signature: null, document: null, hash: '' };
  const result = h('div', { id: 'result' });
  const hashInput = h('input.mono', { id: 'hash', autocomplete: 'off', spellcheck: 'false' });
  const zones = {
    signature: dropZone('signature', 'Signature',
      `Drop or choose a ${features.ledger ? '.ksig, .ers, .tsr or xPOP' : '.ksig, .ers or .tsr'} file`, take),
    document: dropZone('document', 'Document', 'Drop or choose the file that was stamped', take),
  };

  function update() {
    Object.entries(zones).forEach(([name, zone]) => zone.show(chosen[name]));
    hashInput.value = chosen.hash;
    // Each check fills a slot of its own, so a slow one cannot overwrite a later one.
    fill(result, chosen.signature && deferred(signal, async () => report(await check({ ...chosen }, signal))));
  }

  /** One file goes where it was put. Otherwise the names tell which is which. */
  function take(files, zone) {
    const byName = (file) => (/\.(ksig|ers|tsr|tst|xpop\.json)$/i.test(file.name) ? 'signature' : 'document');
    const roles = files.length === 1 && zone ? [zone] : files.map(byName);
    if (new Set(roles).size < files.length) {
      fill(result, notice('warn',
        'Give one signature and one document. For a whole folder, use ', h('code', 'ledgerstamp verify'), '.'));
    } else if (files.length > 0) {
      roles.forEach((role, at) => Object.assign(chosen, { [role]: files[at] }, role === 'document' && { hash: '' }));
      update();
    }
  }

  function takeHash(event) {
    event.preventDefault();
    // A line of sha256sum has the file's name after the hash.
    Object.assign(chosen, { document: null, hash: hashInput.value.trim().split(/\s/)[0] });
    update();
  }

  acceptDrops(signal, take);
  show('Verify',
    heading('Verify', 'Hold a signature or a time-stamp against its document, under this instance’s trust settings.'),
    h('section.card', { 'aria-label': 'Files' },
      h('div.columns', zones.signature.element, zones.document.element),
      h('p.muted', crypto.subtle
        ? 'The document is hashed in this browser. It is sent only if the signature uses a hash that browsers lack.'
        : 'Without HTTPS a browser cannot hash, so the document is sent to the instance, which does not keep it.'),
      h('details', h('summary', 'Enter the document’s hash instead'),
        h('form.inline', { onsubmit: takeHash },
          h('label.field', 'SHA-256 in hex, or ALGORITHM:HEX', hashInput),
          h('button.button', 'Use this hash')))),
    result);
}
