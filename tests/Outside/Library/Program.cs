using System.Text.Json;
using Dvpp.Core.Allocation;
using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.WorstCase;

// The paper's case. The library works in MW, MW·s and MW/Hz, and the paper in per unit.
const double Mw = 200;
const double MwPerHz = Mw / 50;

var grid = new Grid(NominalFrequencyHz: 50, Inertia: 10 * Mw, Damping: 2 * MwPerHz, GovernorGain: 10 * MwPerHz, GovernorTimeS: 7);
var limits = new Limits(RocofHzPerS: 0.4, NadirHz: 0.55, SteadyStateHz: 0.45);
double[] powers = [0.095, 0.109, -0.204, -0.158, 0.253];
(double Inertia, double Damping, double Headroom)[] offers =
    [(3, 2, 0.0606), (4, 3, 0.0545), (1, 1, 0.0061), (1, 1, 0.0121), (2, 1.6, 0.0424), (1, 1, 0.0242)];

var study =
    new Study(grid, limits, [.. powers.Select((power, index) => new Disturbance(power * Mw, 60 * index, 60 * (index + 1)))])
{
    Resources =
    [
        .. offers.Select((offer, index) => new Resource(
            $"ibr-{index + 1}",
            InertiaCost: offer.Inertia / Mw,
            DampingCost: offer.Damping / MwPerHz,
            HeadroomUp: offer.Headroom * Mw,
            HeadroomDown: offer.Headroom * Mw,
            Inertia: new Interval(0.1 * Mw, 6 * Mw),
            Damping: new Interval(0.1 * MwPerHz, 6 * MwPerHz))),
    ],
};

var outcome = DecisionEngine.Decide(study);
if (!outcome.IsAnswered)
{
    Console.Error.WriteLine(outcome.Refusal);
    return 1;
}

var decision = outcome.Answer;
Console.WriteLine(JsonSerializer.Serialize(new
{
    requirement = new { inertia = decision.Requirement.Inertia / Mw, damping = decision.Requirement.Damping / MwPerHz },
    cost = decision.Dispatch?.Cost,
}));
return 0;
