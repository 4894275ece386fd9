using Dvpp.Core.Frequency;
using Dvpp.Core.Network.Equations;

namespace Dvpp.Core.Network.Replays;

/// <summary>
/// Where the network comes to rest under lasting steps, with its losses, deadbands and limits but without secondary
/// control: the quasi-steady state that the settled limit applies to.
/// </summary>
internal sealed class SteadyStates(NetworkStudy placed, Grid grid, PowerFlow flow, WorkBudget budget)
{
    /// <summary>Implicit Euler steps grow from the first span to the last, each with a better guess than the one before.</summary>
    private const double FirstSpanS = 0.25;

    private const double LastSpanS = 256;
    private const double LeastSpanS = 1e-4;
    private const int MostSteps = 2000;

    /// <summary>Hz in one of the longest steps, and Newton's tolerance.</summary>
    private const double Tolerance = 1e-8;

    private readonly DynamicModel model = new(placed, grid with { RestorationTimeS = null }, flow);
    private readonly List<(double[] Powers, double[]? Values)> known = [];
    private ImplicitSolver? solver;

    /// <summary>The deviation and each resource's demand at rest, or null where the network finds none.</summary>
    /// <param name="powers">Of each disturbance, MW.</param>
    public (double DeviationHz, double[] Demands)? Under(double[] powers)
    {
        var index = known.FindIndex(state => state.Powers.SequenceEqual(powers));
        if (index < 0)
        {
            index = known.Count;
            known.Add(([.. powers], Settle(powers)));
        }

        return known[index].Values is { } values
            ? (grid.InitialDeviationHz + model.Speed(values), [.. model.Inverters.Select(device => device?.Demand(values) ?? 0)])
            : null;
    }

    /// <summary>The modes at the lowest and at the highest frequency at which the network has come to rest so far.</summary>
    public IEnumerable<Modes?> ModesAtExtremes()
    {
        var states = known.Where(state => state.Values is not null).OrderBy(state => model.Speed(state.Values!)).ToList();
        foreach (var (powers, values) in states.Where((_, index) => index == 0 || index == states.Count - 1))
        {
            model.Disturb(powers);
            yield return Modes.At(model.System, values!, budget);
        }
    }

    private double[]? Settle(double[] powers)
    {
        solver ??= new(model.System, budget);
        var values = model.System.Start();
        var (span, applied, part) = (FirstSpanS, 0.0, 0.5);
        for (var step = 0; step < MostSteps && span >= LeastSpanS; step++)
        {
            var reached = Math.Min(1, applied + part);
            var before = model.Speed(values);
            double[] next = [.. values];
            model.Disturb([.. powers.Select(power => power * reached)]);
            model.System.Rotate(next, Math.Tau * before * span);
            if (!solver.TrySolve(next, values, span, Tolerance))
            {
                (span, part) = (span / 4, part / 2);
                continue;
            }

            (values, applied, part) = (next, reached, Math.Min(1, 2 * part));
            model.Recentre(values);
            var speed = model.Speed(values);
            if (Math.Abs(speed) > Simulator.CollapsedDeviation * grid.NominalFrequencyHz)
            {
                return null;
            }

            if (applied == 1 && span == LastSpanS && Math.Abs(speed - before) < Tolerance)
            {
                return model.Terminals.Values.All(bus => values[bus.Voltage] >= PowerFlow.CollapsedVoltagePu) ? values : null;
            }

            span = Math.Min(2 * span, LastSpanS);
        }

        return null;
    }
}
