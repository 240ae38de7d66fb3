// OpenAPS's oref0 as the controller for gstc --exec. Research software, not for therapy.
'use strict';
process.env.TZ = 'UTC'; // oref0 looks its schedules up in local time.

const fs = require('node:fs');
const readline = require('node:readline');
const { parseArgs } = require('node:util');

const USAGE = `Usage: node adapter.js [options]
  --daily U         Total daily insulin. Default: twice the basal insulin.
  --isf MG_DL       The fall of glucose for one unit. Default: 1800 / daily.
  --carb-ratio G    The grams that one unit covers. Default: 500 / daily.
  --max-iob U       Default: three hours of basal, plus daily / 6 for a meal.
  --target MG_DL    Default: 100.
  --dia HOURS       The duration of insulin action, from 5 to 6. Default: 6.
  --smb-minutes N   The largest micro-bolus, in minutes of basal. Default: 30.
  --verbose         Write oref0's reasoning to standard error.
  --help            Show this.`;

const SAMPLE = 5; // minutes
const HISTORY = 6 * 60 / SAMPLE; // samples
const PULSE = 50; // mU: the pump's stroke, and the grain in which oref0 counts a temp basal
const MIDNIGHT = Date.UTC(2020, 0, 1);
const NO_TEMP = { rate: 0, duration: 0 };

// gstc quotes the last line of standard error, which for an uncaught error would be node's version.
process.on('uncaughtException', error => {
  const isMissing = error.code === 'MODULE_NOT_FOUND';
  fs.writeSync(2, `oref0 adapter: ${isMissing ? `run npm ci in ${__dirname}` : error.message}\n`);
  process.exit(1);
});

const oref0 = {
  defaults: require('oref0/lib/profile').defaults,
  roundBasal: require('oref0/lib/round-basal'),
  glucoseStatus: require('oref0/lib/glucose-get-last'),
  iob: require('oref0/lib/iob'),
  meal: require('oref0/lib/meal'),
  determineBasal: require('oref0/lib/determine-basal/determine-basal'),
  setTemp: require('oref0/lib/basal-set-temp'),
};

const unitsPerHour = milliunitsPerMinute => milliunitsPerMinute * 60 / 1000;
const milliunitsPerSample = unitsAnHour => unitsAnHour * 1000 * SAMPLE / 60;

function readSettings() {
  const numbers = ['daily', 'isf', 'carb-ratio', 'max-iob', 'target', 'dia', 'smb-minutes'];
  const options = Object.fromEntries(numbers.map(name => [name, { type: 'string' }]));
  const { values } = parseArgs({ options: { ...options, verbose: { type: 'boolean' }, help: { type: 'boolean' } } });
  for (const name of numbers.filter(name => name in values)) {
    const value = Number(values[name]);
    if (!(value > 0 && value < Infinity)) throw new Error(`--${name} needs a number above 0, not "${values[name]}"`);
    values[name] = value;
  }
  if (values.dia < 5 || values.dia > 6) throw new Error('--dia must be from 5 to 6 hours');
  if (values.target < 80 || values.target > 200) throw new Error('--target must be from 80 to 200 mg/dL');
  return values;
}

// What is not set here is oref0's default. Both rates are in U/h.
function profileOf(settings, restingRate, pumpMax) {
  const model = '554'; // A Medtronic pump whose rates go in steps of 0.025 U/h below 1 U/h.
  const basal = oref0.roundBasal(restingRate, { model });
  if (!(basal > 0)) throw new Error(`oref0 needs a basal rate, and ${restingRate} U/h rounds to none`);
  const daily = settings.daily ?? 2 * 24 * basal;
  const isf = settings.isf ?? 1800 / daily;
  const target = settings.target ?? 100;
  const smbMinutes = settings['smb-minutes'] ?? 30;
  return {
    ...oref0.defaults(),
    model,
    current_basal: basal,
    max_daily_basal: basal,
    basalprofile: [{ i: 0, minutes: 0, rate: basal }],
    max_basal: pumpMax,
    sens: isf,
    isfProfile: { sensitivities: [{ offset: 0, sensitivity: isf }] },
    carb_ratio: settings['carb-ratio'] ?? 500 / daily,
    max_iob: settings['max-iob'] ?? 3 * basal + daily / 6,
    min_bg: target,
    max_bg: target,
    dia: settings.dia ?? 6,
    enableUAM: true,
    enableSMB_always: true,
    maxSMBBasalMinutes: smbMinutes,
    maxUAMSMBBasalMinutes: smbMinutes,
  };
}

// One run: the sensor, the pump and its history, as oref0 would find them. Lists have their newest entry first.
class Rig {
  glucose = [];
  history = [];
  temp = NO_TEMP;
  last = null; // the last sample's time, and its bolus in mU
  owed = 0; // mU of basal insulin that do not yet fill a pulse
  unrecorded = 0; // mU given beyond the profile's basal that the history does not yet show

  constructor(settings, sampleTime, pumpMax, basal) {
    if (sampleTime !== SAMPLE) throw new Error(`oref0 needs sample_time = ${SAMPLE}, not ${sampleTime}`);
    this.pumpMax = pumpMax;
    this.profile = profileOf(settings, unitsPerHour(basal), unitsPerHour(pumpMax));
  }

  step(minute, reading, given) {
    const now = MIDNIGHT + minute * 60_000;
    if (this.last) this.record(given * SAMPLE);
    if (!Number.isNaN(reading)) this.read(now, reading);
    const oldest = now - HISTORY * SAMPLE * 60_000;
    this.glucose = this.glucose.filter(entry => entry.date >= oldest);
    this.history = this.history.filter(entry => entry.timestamp >= oldest);

    // oref0 has its own rules for stale readings, but cannot be called with none.
    const advice = this.glucose.length > 0 ? this.advise(new Date(now)) : {};
    if (advice.duration !== undefined) this.temp = { rate: advice.rate, duration: advice.duration };
    this.last = { timestamp: now, bolus: Math.round(1000 * (advice.units ?? 0)) };
    return Math.min(this.pumpMax, (this.runBasal() + this.last.bolus) / SAMPLE);
  }

  // A sensor shows whole numbers in this range, and oref0 takes some lower ones for error codes.
  // "fakecgm" is oref0's switch for simulators, without which it takes steady glucose for a stuck sensor.
  read(date, reading) {
    const glucose = Math.round(Math.min(400, Math.max(39, reading)));
    this.glucose.unshift({ glucose, date, dateString: new Date(date).toISOString(), device: 'fakecgm' });
  }

  // Enters the mU that the last sample really gave. What was cut is neither counted nor made up later.
  record(dose) {
    const { timestamp } = this.last;
    const bolus = Math.min(this.last.bolus, dose);
    if (bolus > 0) this.history.unshift({ _type: 'Bolus', timestamp, amount: bolus / 1000 });

    // oref0 rounds each record's difference from basal to whole pulses, so short records could lose all of it.
    // Carrying the remainder keeps the sum right, though one record's rate may then be below zero.
    const basal = this.profile.current_basal;
    this.unrecorded += dose - bolus - milliunitsPerSample(basal);
    const extra = PULSE * Math.round(this.unrecorded / PULSE);
    this.unrecorded -= extra;
    const rate = basal + unitsPerHour(extra / SAMPLE);
    this.history.unshift({ eventType: 'Temp Basal', timestamp, rate, duration: SAMPLE });
  }

  advise(now) {
    const { profile, history, glucose, temp } = this;
    const clock = now.toISOString();
    const iob = oref0.iob({ history, profile, clock });
    const meal = oref0.meal({ history, profile, clock, glucose, basalprofile: profile.basalprofile, carbs: [] });
    const status = oref0.glucoseStatus(glucose);
    const [autosens, allowsMicroBolus, reservoir] = [undefined, true, undefined];
    const advice = oref0.determineBasal(
      status, temp, iob, profile, autosens, meal, oref0.setTemp, allowsMicroBolus, reservoir, now);
    if (advice.error) throw new Error(advice.error);
    console.error(`${clock} IOB ${iob[0].iob} U: ${advice.reason}`);
    return advice;
  }

  // The mU of this sample. A temp basal runs until it ends or is replaced. The pump saves up for whole pulses,
  // or a study's dose_step would round a low rate down to nothing.
  runBasal() {
    const { rate, duration } = this.temp;
    this.temp = duration > SAMPLE ? { rate, duration: duration - SAMPLE } : NO_TEMP;
    this.owed += milliunitsPerSample(duration > 0 ? rate : this.profile.current_basal);
    const dose = PULSE * Math.floor(this.owed / PULSE);
    this.owed -= dose;
    return dose;
  }
}

const settings = readSettings();
if (settings.help) {
  console.log(USAGE);
  process.exit(0);
}
if (!settings.verbose) console.error = process.stderr.write = () => true;

let rig;
readline.createInterface({ input: process.stdin }).on('line', line => {
  const [word, ...rest] = line.trim().split(/\s+/);
  const numbers = rest.map(Number); // Number("nan") is NaN
  if (word === 'start') rig = new Rig(settings, ...numbers);
  if (word === 'step') process.stdout.write(`${rig.step(...numbers)}\n`);
});
