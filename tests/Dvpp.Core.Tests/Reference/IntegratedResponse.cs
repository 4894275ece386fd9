using Dvpp.Core.Frequency;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Dvpp.Core.Tests.Reference;

/// <summary>The outputs of a unit step at one age. Power is per unit of inertia and of damping; energy is in MW·s.</summary>
internal readonly record struct Outputs(
    double Frequency, double Rocof, double InertiaPower, double DampingPower, double InertiaEnergy, double DampingEnergy)
{
    public double Power(Setting share) => (share.Inertia * InertiaPower) + (share.Damping * DampingPower);

    public double EnergyMwh(Setting share) => ((share.Inertia * InertiaEnergy) + (share.Damping * DampingEnergy)) / 3600;
}

/// <summary>The differential equations, integrated by MathNet's Runge-Kutta. It shares no formula with the engine.</summary>
internal sealed class IntegratedResponse
{
    /// <summary>A power of two, so that windows in half seconds fall exactly on samples.</summary>
    public const double SpacingS = 1.0 / 64;

    // The state: frequency, the governors' slow power, the frequency's integral, the lagged frequency, both energies, and the
    // step.
    private const int Order = 7;

    private readonly Grid grid;
    private readonly Setting plant;
    private readonly double lagS;
    private readonly double[][] transition;
    private readonly List<double[]> states = [[0, 0, 0, 0, 0, 0, 1]];

    public IntegratedResponse(Grid grid, Setting plant, double lagS = 0)
    {
        (this.grid, this.plant, this.lagS) = (grid, plant, lagS);

        // The system is linear, so one integrated spacing from each unit state serves for every later one.
        transition = [.. Enumerable.Range(0, Order).Select(unit =>
            Integrate([.. Enumerable.Range(0, Order).Select(index => index == unit ? 1.0 : 0)], SpacingS))];
    }

    public Outputs Sample(int index) => index < 0 ? default : OutputsOf(StateAt(index));

    public Outputs At(double ageS)
    {
        var index = (int)Math.Floor(ageS / SpacingS);
        return ageS < 0 ? default : OutputsOf(Integrate(StateAt(index), ageS - (index * SpacingS)));
    }

    public double Sum(IEnumerable<Step?> steps, double atS, Func<Outputs, double> output) =>
        steps.OfType<Step>().Sum(step => step.Power * output(At(atS - step.TimeS)));

    private double[] StateAt(int index)
    {
        while (states.Count <= index)
        {
            var (last, next) = (states[^1], new double[Order]);
            for (var from = 0; from < Order; from++)
            {
                for (var to = 0; to < Order; to++)
                {
                    next[to] += transition[from][to] * last[from];
                }
            }

            states.Add(next);
        }

        return states[index];
    }

    private double[] Integrate(double[] state, double durationS) => durationS == 0 ? state :
        RungeKutta.FourthOrder(Vector<double>.Build.Dense(state), 0, durationS, 9, (_, x) =>
            Vector<double>.Build.Dense(Rates([.. x])))[^1].ToArray();

    private Outputs OutputsOf(double[] state)
    {
        var rates = Rates(state);
        return new Outputs(state[0], rates[0], rates[4], rates[5], state[4], state[5]);
    }

    private double[] Rates(double[] state)
    {
        var (frequency, perInertia) = (state[0], 2 / grid.NominalFrequencyHz);
        var prompt = grid.GovernorTimeS == 0 ? 1 : grid.ReheatFraction;
        var restoring = grid.RestorationTimeS is { } time ? (grid.Damping + grid.GovernorGain) / time * state[2] : 0;
        var imbalance = state[6] + state[1] - (((prompt * grid.GovernorGain) + grid.Damping) * frequency) - restoring;
        var governor = prompt == 1 ? 0 : (-state[1] - ((1 - prompt) * grid.GovernorGain * frequency)) / grid.GovernorTimeS;
        if (lagS == 0)
        {
            var rocof = (imbalance - (plant.Damping * frequency)) / (perInertia * (grid.Inertia + plant.Inertia));
            return [rocof, governor, frequency, 0, -perInertia * rocof, -frequency, 0];
        }

        var (sensed, sensedRate) = (state[3], (frequency - state[3]) / lagS);
        var injected = -(perInertia * plant.Inertia * sensedRate) - (plant.Damping * sensed);
        return [(imbalance + injected) / (perInertia * grid.Inertia), governor, frequency, sensedRate, -perInertia * sensedRate,
            -sensed, 0];
    }
}
