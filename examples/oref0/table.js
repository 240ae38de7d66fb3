// Prints the table of README.md, and leaves each subject's studies and results in artifacts/oref0.
// Usage: node table.js [DRAWS]. The variable GSTC is the path of gstc, if that is not on the PATH.
'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const DRAWS = process.argv[2] ?? '4';
const SEED = '2088809417684034794'; // It draws the patients and sensor errors of docs/guard.md, in their order.
const ROOT = path.join(__dirname, '..', '..');
const OUT = path.join(ROOT, 'artifacts', 'oref0');

const example = name => fs.readFileSync(path.join(ROOT, 'examples', name), 'utf8');

// A row of kanderian.csv in place of subject 1, converted as in docs/cohorts.md.
function studyOf([id, , , clearance, tau1, tau2, volume, p2, egp, gezi, sensitivity], guard) {
  const sG = egp / 120;
  const within10 = value => `{ nominal = ${value.toPrecision(4)}, spread = 0.1 }`;
  const values = {
    name: `"Kanderian's subject ${id} within 10%"`,
    s_g: within10(sG),
    p2: within10(p2),
    p3: within10(p2 * sensitivity),
    i_b: within10((sG - gezi) / sensitivity),
    n: (1 / tau1).toPrecision(4),
    v: (clearance * tau1 / 1000).toPrecision(4),
    v_g: volume,
    insulin_lag: tau2,
    guard: `${guard}\ndose_step = 0.05`,
  };
  const text = example('guarded-subject-1.toml')
    .replace(/^#.*\n/gm, '')
    .replace(/^(\w+) = .*/gm, (line, key) => (key in values ? `${key} = ${values[key]}` : line));

  // A study with no guard must have an estimator and gains, though a program reads neither.
  return guard ? text : `${text}\n${example('subject-1.toml').match(/^\[estimator].*/ms)[0]}`;
}

function trial(row, name, guard, controller) {
  const study = path.join(OUT, `${row[0]}-${guard ? 'guarded' : 'alone'}.toml`);
  fs.writeFileSync(study, studyOf(row, guard));
  const days = ['--protocol', path.join(__dirname, 'days.toml'), '--size', DRAWS, '--seed', SEED];
  const json = execFileSync(process.env.GSTC ?? 'gstc', ['trial', study, ...days, ...controller, '--json']);
  fs.writeFileSync(study.replace(/toml$/, `${name}.json`), json);
  const { metrics } = JSON.parse(json);
  return {
    inRange: metrics.time_in_range.mean,
    below: metrics.time_low.mean + metrics.time_very_low.mean,
    lowest: metrics.minimum.min,
  };
}

const print = cells => console.log(`| ${cells.join(' | ')} |`);
const mean = values => values.reduce((sum, value) => sum + value) / values.length;

// The figures of some subjects, under each of the three controllers.
function cells(subjects) {
  return ['alone', 'guarded', 'greedy'].flatMap(column => {
    const all = figure => subjects.map(subject => subject[column][figure]);
    const below = column === 'alone' ? [mean(all('below')).toFixed(1)] : [];
    return [mean(all('inRange')).toFixed(1), ...below, Math.floor(Math.min(...all('lowest')))];
  });
}

fs.mkdirSync(OUT, { recursive: true });
print(['Subject', 'Daily, U', 'Alone: in range', 'Below 70', 'Lowest', 'Guarded: in range', 'Lowest',
  '`greedy`: in range', 'Lowest']);
console.log(`|---|${'--:|'.repeat(8)}`);
const subjects = example('tuning/kanderian.csv').trim().split('\n').slice(1).map(line => {
  const row = line.split(',').map(Number);
  const [id, , daily] = row;
  const oref0 = ['--exec', `node "${path.join(__dirname, 'adapter.js')}" --daily ${daily}`];
  const subject = {
    alone: trial(row, 'oref0', false, oref0),
    guarded: trial(row, 'oref0', true, oref0),
    greedy: trial(row, 'greedy', true, ['--controller', 'greedy']),
  };
  print([id, daily, ...cells([subject])]);
  return subject;
});
print(['All', '', ...cells(subjects)]);
