using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network;

/// <summary>A study and an allocation, placed on a network.</summary>
/// <param name="Shares">One for each of the study's resources.</param>
/// <param name="Inverters">One for each of the study's resources.</param>
/// <param name="DisturbanceBuses">One for each of the study's disturbances.</param>
internal sealed record NetworkStudy(
    Study Study,
    IReadOnlyList<Setting> Shares,
    PowerNetwork Network,
    IReadOnlyList<Machine> Machines,
    IReadOnlyList<Inverter> Inverters,
    IReadOnlyList<int> DisturbanceBuses)
{
    /// <summary>Ten samples to a swing of 1 Hz at the very least; the error control takes more where one is large.</summary>
    public const double DefaultStepS = 0.1;

    /// <summary>Scales the machines so that their inertia, damping and governor gain add up to the study's grid.</summary>
    public bool ScaleMachines { get; init; }

    /// <summary>Timings to replay beside the worst ones.</summary>
    public IReadOnlyList<Timing> Timings { get; init; } = [];

    /// <summary>The longest time step. Below the default the error tolerance falls too, so that every step shortens.</summary>
    public double StepS { get; init; } = DefaultStepS;

    /// <summary>The replay whose traces are kept. By default, the one that uses most of a limit.</summary>
    public string? TracedReplay { get; init; }

    public double LastWindowS => Study.Disturbances.Select(disturbance => disturbance.WindowS.Max).DefaultIfEmpty().Max();

    /// <summary>The power flow at the start. Off nominal, the resources' damping is at work before anything happens.</summary>
    public PowerFlow SolveFlow(WorkBudget budget)
    {
        var standing = Inverters
            .Zip(Shares, (inverter, share) => (inverter.Bus, Power: inverter.IsIdle(share, Study.Grid.NominalFrequencyHz)
                ? 0
                : inverter.Limited(inverter.SteadyDemand(share, Study.Grid.InitialDeviationHz))))
            .ToLookup(injection => injection.Bus, injection => injection.Power);
        return PowerFlow.Solve(Network, bus => standing[bus].Sum(), budget);
    }

    /// <summary>
    /// On one bus, a step settles at its power over the stiffness, and secondary control takes that back at a rate.
    /// </summary>
    public (double Stiffness, double RatePerS) QuasiSteadyLaw(Grid grid)
    {
        var own = grid.Damping + grid.GovernorGain;
        var stiffness = own + Setting.Sum(Shares).Damping;
        return (stiffness, own > 0 ? (own / stiffness / grid.RestorationTimeS) ?? 0 : 0);
    }

    /// <summary>Without deadbands and power limits, so that responses add up.</summary>
    public NetworkStudy Linear() => this with
    {
        Machines = [.. Machines.Select(machine =>
            machine with { HeadroomUp = double.PositiveInfinity, HeadroomDown = double.PositiveInfinity })],
        Inverters = [.. Inverters.Select(inverter =>
            inverter with { DeadbandHz = 0, LimitUp = double.PositiveInfinity, LimitDown = double.PositiveInfinity })],
        Study = Study with { Grid = Study.Grid with { InitialDeviationHz = 0 } },
    };
}

/// <param name="Steps">One for each disturbance; null where it stays away.</param>
internal sealed record Timing(string Name, IReadOnlyList<Step?> Steps)
{
    /// <summary>The steps that occur, grouped by instant, earliest first.</summary>
    public IEnumerable<IGrouping<double, (int Disturbance, double Power)>> Instants() => Steps
        .Select((step, index) => (Step: step, Index: index))
        .Where(item => item.Step is not null)
        .GroupBy(item => item.Step!.Value.TimeS, item => (item.Index, item.Step!.Value.Power))
        .OrderBy(instant => instant.Key);
}
