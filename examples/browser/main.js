const $ = (selector) => document.querySelector(selector);
const solver = new Worker(new URL('./solver.js', import.meta.url), { type: 'module' });

/** The `bounds` events of the current solve. */
let history = [];

function setStatus(text, running) {
  $('#status').textContent = text;
  $('#solve').disabled = running;
  $('#stop').disabled = !running;
}

/** Each bound as steps over time. */
function draw() {
  const values = history.flatMap((event) => [event.lowerBound, event.upperBound]).filter(Number.isFinite);
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const x = ({ seconds }) => (100 * seconds) / history.at(-1).seconds;
  for (const bound of ['lowerBound', 'upperBound']) {
    const y = (event) => 95 - (90 * (event[bound] - least)) / (most - least || 1);
    const known = history.filter((event) => event[bound] !== null);
    const points = known.map(
      (event, at) => `${x(event)},${y(known[at - 1] ?? event)} ${x(event)},${y(event)}`,
    );
    $(`#${bound}`).setAttribute('points', points.join(' '));
  }
}

const handlers = {
  read: ({ lines }) => ($('#notes').textContent = lines.join('\n')),
  warning: ({ message }) => $('#notes').append(`\n${message}`),
  error: ({ message }) => setStatus(message, false),
  bounds(event) {
    history.push(event);
    draw();
    $('figure').hidden = false;
    $('#upper').textContent = event.upperBound ?? '–';
    $('#lower').textContent = event.lowerBound ?? '–';
    $('#gap').textContent = event.gap === null ? '–' : `${(100 * event.gap).toFixed(2)}%`;
    $('#time').textContent = `${event.seconds.toFixed(1)} s`;
  },
  done({ result, html }) {
    handlers.bounds(result);
    const proved = result.status === 'optimal';
    const verdict = proved ? 'is the proved minimum' : 'is the best found, and not proved';
    setStatus(`${proved ? 'Optimal' : 'Stopped'}: ${result.objective} ${verdict}.`, false);
    URL.revokeObjectURL($('#report a').href);
    $('#report a').href = URL.createObjectURL(new Blob([html], { type: 'text/html' }));
    $('#report iframe').srcdoc = html;
    $('#report').hidden = false;
  },
};

solver.onmessage = ({ data }) => handlers[data.type]?.(data);
solver.onerror = ({ message = 'The solver could not be loaded.' }) => handlers.error({ message });

$('form').onsubmit = (event) => {
  event.preventDefault();
  history = [];
  $('figure').hidden = $('#report').hidden = true;
  $('#notes').textContent = '';
  setStatus('Solving…', true);
  const given = (selector, parse) => ($(selector).value ? parse($(selector).value) : undefined);
  const reading = {
    k: given('#k', Number),
    columns: given('#columns', (text) => text.split(',').map((name) => name.trim())),
    minValue: given('#min-value', Number),
    format: given('#format', String),
  };
  solver.postMessage({ file: $('#file').files[0], reading });
};

$('#stop').onclick = () => {
  $('#status').textContent = 'Stopping…';
  solver.postMessage('stop');
};

document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length > 0) $('#file').files = event.dataTransfer.files;
};
