// What the forms and tables show.

/**
 * @typedef {object} Field
 * @property {string} path
 * @property {string} label
 * @property {string} [unit] See `symbol` in units.js.
 * @property {Record<string, string>} [choices] The words for each value. The empty value leaves the field out.
 * @property {string} [blank] What leaving it empty means.
 * @property {boolean} [isText]
 * @property {boolean} [isExtra] Out of sight until it is used or asked for.
 */

/** @param {Field[]} fields */
export const extra = (...fields) => fields.map((field) => ({ ...field, isExtra: true }));

/** @type {Field[]} */
export const gridParameters = [
  { path: "inertia", label: "Inertia", unit: "{inertia}" },
  { path: "damping", label: "Load damping", unit: "{damping}" },
  { path: "governorGain", label: "Governor gain", unit: "{damping}" },
  { path: "governorTimeS", label: "Governor lag", unit: "s" },
];

/** What settles a CSV file that can be read in two ways. @type {Field[]} */
export const csvFields = [
  { path: "delimiter", label: "Delimiter", choices: { "": "From the file", comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Space" } },
  { path: "decimalMark", label: "Decimal mark", choices: { "": "From the file", point: "Point", comma: "Comma" } },
  { path: "encoding", label: "Encoding", isText: true, blank: "from the file" },
];

/** By the id of their place on the page. @type {Record<string, Field[]>} */
export const forms = {
  "study-fields": [
    { path: "policy", label: "Secure when", choices: { allOccur: "All disturbances occur", anySubset: "Any subset occurs", riskBased: "Risk is accepted" }, blank: "allOccur" },
    { path: "selection", label: "Selection", choices: { twoStage: "Two-stage", leastCost: "Least cost" }, blank: "twoStage" },
    { path: "acceptedRisk", label: "Accepted risk", unit: "0 to 1" },
    { path: "units", label: "Units (no conversion)", choices: { perUnit: "Per unit", physical: "Physical, MW" } },
    ...extra(
      { path: "baseMva", label: "Power base", unit: "MVA" },
      { path: "responseLagS", label: "Response lag", unit: "s", blank: "0" },
      { path: "sustainS", label: "Energy must last", unit: "s" },
    ),
  ],
  "grid-fields": [
    ...gridParameters.map((field) => ({ ...field, path: `grid.${field.path}` })),
    { path: "grid.nominalFrequencyHz", label: "Nominal frequency", unit: "Hz" },
    { path: "grid.initialDeviationHz", label: "Initial deviation", unit: "Hz", blank: "0" },
    ...extra(
      ...gridParameters.flatMap(({ path, label, unit }) => [
        { path: `grid.intervals.${path}.min`, label: `${label}, least`, unit },
        { path: `grid.intervals.${path}.max`, label: `${label}, most`, unit },
      ]),
      { path: "grid.reheatFraction", label: "Reheat fraction", unit: "0 to 1", blank: "0" },
      { path: "grid.restorationTimeS", label: "Restoration time", unit: "s" },
    ),
  ],
  "limit-fields": [
    { path: "limits.rocofHzPerS", label: "RoCoF", unit: "Hz/s" },
    { path: "limits.nadirHz", label: "Peak deviation", unit: "Hz" },
    { path: "limits.steadyStateHz", label: "Settled deviation", unit: "Hz" },
    { path: "limits.rocofWindowS", label: "RoCoF window", unit: "s", blank: "none" },
    ...extra(
      { path: "limits.overRocofHzPerS", label: "RoCoF rising", unit: "Hz/s", blank: "the same" },
      { path: "limits.zenithHz", label: "Peak above nominal", unit: "Hz", blank: "the same" },
      { path: "limits.overSteadyStateHz", label: "Settled above nominal", unit: "Hz", blank: "the same" },
    ),
  ],
  "forecast-fields": [{ path: "forecast.windowS", label: "Window", unit: "s" }],
};

/** @typedef {{ id: string, path: string, noun: string, columns: Field[] }} List */

/** @type {List[]} */
export const lists = [
  {
    id: "forecast-table",
    path: "forecast.disturbances",
    noun: "disturbance",
    columns: [
      { path: "power", label: "Power", unit: "{power}" },
      { path: "probability", label: "Probability", unit: "0 to 1", blank: "1" },
      { path: "minPower", label: "Or from", unit: "{power}" },
      { path: "maxPower", label: "Up to", unit: "{power}" },
      { path: "earliestS", label: "Earliest", unit: "s" },
      { path: "latestS", label: "Latest", unit: "s" },
    ],
  },
  {
    id: "fleet-table",
    path: "resources",
    noun: "resource",
    columns: [
      { path: "id", label: "Id", isText: true },
      { path: "headroomUp", label: "Headroom up", unit: "{power}" },
      { path: "headroomDown", label: "Headroom down", unit: "{power}" },
      { path: "maxInertia", label: "Most inertia", unit: "{inertia}" },
      { path: "maxDamping", label: "Most damping", unit: "{damping}" },
      { path: "inertiaCost", label: "Inertia cost", unit: "per {inertia}" },
      { path: "dampingCost", label: "Damping cost", unit: "per {damping}" },
      ...extra(
        { path: "minInertia", label: "Least inertia", unit: "{inertia}", blank: "0" },
        { path: "minDamping", label: "Least damping", unit: "{damping}", blank: "0" },
        { path: "reserveUpCost", label: "Reserve up cost", unit: "per {power}", blank: "0" },
        { path: "reserveDownCost", label: "Reserve down cost", unit: "per {power}", blank: "0" },
        { path: "energyUp", label: "Energy up", unit: "{energy}" },
        { path: "energyDown", label: "Energy down", unit: "{energy}" },
        { path: "ratedPower", label: "Rated power", unit: "{power}" },
      ),
    ],
  },
];
