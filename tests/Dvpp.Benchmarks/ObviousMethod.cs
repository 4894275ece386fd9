using System.Numerics;
using System.Runtime.InteropServices;
using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Google.OrTools.LinearSolver;

namespace Dvpp.Benchmarks;

/// <summary>
/// The two-stage decision as one would first write it: every timing on the windows' edges, a sampled trace, bisection, and
/// an LP with a row per resource and time step. It gets each easy gain: one sampled step response that is shifted and added
/// with vector instructions, sums shared between timings, an early exit, damping straight from the settled limit, and rows
/// only for timings that overdraw a resource and for instants at which a resource could be overdrawn.
/// </summary>
/// <param name="spacingS">Between samples. It must divide the windows into whole vectors.</param>
/// <param name="precision">Of the bisection, as a share of the inertia.</param>
internal sealed class ObviousMethod(Study study, double spacingS, double precision)
{
    /// <summary>Past the last nadir.</summary>
    private const double TailS = 20;

    /// <summary>Above the solver's own tolerance on a row.</summary>
    private const double Overdrawn = 1e-7;

    private readonly int samples = (int)((study.Disturbances[^1].WindowS.Max + TailS) / spacingS);

    private (double[] Frequency, double[] Rocof)[]? buffers;

    private delegate bool Visitor(double[] frequency, double[] rocof);

    public (Setting Setting, double Cost, double BreachProbability) Decide()
    {
        var damping = Math.Max(study.Resources.Sum(one => one.Damping.Min), SettledDamping(-1));
        var (insecure, secure) = (study.Resources.Sum(one => one.Inertia.Min), study.Resources.Sum(one => one.Inertia.Max));
        while (secure - insecure > precision * secure)
        {
            var middle = (insecure + secure) / 2;
            (insecure, secure) = IsSecure(Sample(new(middle, damping)), -1) ? (insecure, middle) : (middle, secure);
        }

        var setting = new Setting(secure, damping);
        var unit = Sample(setting);
        var risk = Enumerable.Range(0, 1 << study.Disturbances.Count)
            .Where(set => SettledDamping(set) > damping * (1 + 1e-9) || !IsSecure(unit, set))
            .Sum(set => study.Disturbances.Select((one, index) => Holds(set, index) ? one.Probability : 1 - one.Probability)
            .Aggregate((a, b) => a * b));
        return (setting, Allocate(setting, unit), risk);
    }

    private static bool Holds(int set, int index) => ((set >> index) & 1) == 1;

    private static double Peak(double[] values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var peaks = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            peaks = Vector.MaxNative(peaks, Vector.Abs(vector));
        }

        return Enumerable.Range(0, Vector<double>.Count).Max(lane => peaks[lane]);
    }

    private static void AddShifted(double[] sum, double[] before, double[] unit, int shift, double power)
    {
        before.CopyTo(sum, 0);
        var target = MemoryMarshal.Cast<double, Vector<double>>(sum.AsSpan(shift));
        var source = MemoryMarshal.Cast<double, Vector<double>>(unit.AsSpan());
        for (var index = 0; index < target.Length; index++)
        {
            target[index] += source[index] * power;
        }
    }

    private double SettledDamping(int set)
    {
        var (sum, largest) = (0.0, 0.0);
        foreach (var (_, one) in study.Disturbances.Index().Where(pair => Holds(set, pair.Index)))
        {
            largest = Math.Max(largest, Math.Abs(sum += one.Power.Min));
        }

        return (largest / study.Limits.SteadyStateHz) - study.Grid.Damping - study.Grid.GovernorGain;
    }

    private bool IsSecure((double[] Frequency, double[] Rocof) unit, int set) =>
        EveryTiming(unit, set, (frequency, rocof) =>
            Peak(frequency) <= study.Limits.NadirHz && Peak(rocof) <= study.Limits.RocofHzPerS);

    /// <summary>The exact samples, by the transition over one spacing.</summary>
    private (double[] Frequency, double[] Rocof) Sample(Setting setting)
    {
        var grid = study.Grid;
        var (mass, damping) = (2 * (grid.Inertia + setting.Inertia) / grid.NominalFrequencyHz, grid.Damping + setting.Damping);
        var rates = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(new[,]
        {
            { -damping / mass, 1 / mass, 1 / mass },
            { -grid.GovernorGain / grid.GovernorTimeS, -1 / grid.GovernorTimeS, 0 },
            { 0, 0, 0 },
        }) * spacingS;
        var identity = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseIdentity<double>(3);
        var step = Enumerable.Range(1, 7).Reverse().Aggregate(identity, (sum, order) => identity + (rates * sum / order))
            .ToArray();

        var (frequency, rocof, now, governor) = (new double[samples], new double[samples], 0.0, 0.0);
        for (var index = 0; index < samples; index++)
        {
            (frequency[index], rocof[index]) = (now, (1 + governor - (damping * now)) / mass);
            (now, governor) = ((step[0, 0] * now) + (step[0, 1] * governor) + step[0, 2], (step[1, 0] * now) +
                (step[1, 1] * governor) + step[1, 2]);
        }

        return (frequency, rocof);
    }

    /// <summary>Visits the trace of each timing of a set, until the visitor says no.</summary>
    private bool EveryTiming((double[] Frequency, double[] Rocof) unit, int set, Visitor visit)
    {
        var steps = study.Disturbances.Where((_, index) => Holds(set, index)).ToArray();
        var sums = buffers ??= [.. Enumerable.Range(0, study.Disturbances.Count + 1)
            .Select(_ => (new double[samples], new double[samples]))];
        return From(0);

        bool From(int depth) => depth == steps.Length
            ? visit(sums[depth].Frequency, sums[depth].Rocof)
            : At(depth, steps[depth].WindowS.Max) && At(depth, steps[depth].WindowS.Min);

        bool At(int depth, double timeS)
        {
            AddShifted(sums[depth + 1].Frequency, sums[depth].Frequency, unit.Frequency, (int)(timeS / spacingS),
                steps[depth].Power.Min);
            AddShifted(sums[depth + 1].Rocof, sums[depth].Rocof, unit.Rocof, (int)(timeS / spacingS), steps[depth].Power.Min);
            return From(depth + 1);
        }
    }

    private double Allocate(Setting setting, (double[] Frequency, double[] Rocof) unit)
    {
        using var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString(
            "use_dual_simplex:true use_preprocessing:false primal_feasibility_tolerance:1e-9");
        var (inertiaTotal, dampingTotal) =
            (solver.MakeConstraint(setting.Inertia, setting.Inertia), solver.MakeConstraint(setting.Damping, setting.Damping));
        var cost = solver.Objective();
        var shares = study.Resources.Select(one => (
            Resource: one,
            Inertia: Variable(one.Inertia, one.InertiaCost, inertiaTotal),
            Damping: Variable(one.Damping, one.DampingCost, dampingTotal))).ToArray();
        var perInertia = 2 / study.Grid.NominalFrequencyHz;

        for (var round = 0; round <= 1 << study.Disturbances.Count && solver.Solve() == Solver.ResultStatus.OPTIMAL; round++)
        {
            var found = Array.ConvertAll(
                shares, share => (Inertia: share.Inertia.SolutionValue(), Damping: share.Damping.SolutionValue()));
            var (most, worst) = (Overdrawn, default((double[] Frequency, double[] Rocof)?));
            EveryTiming(unit, -1, (frequency, rocof) =>
            {
                for (var index = 0; index < shares.Length; index++)
                {
                    var (resource, mass, damping, over) =
                        (shares[index].Resource, perInertia * found[index].Inertia, found[index].Damping, 0.0);
                    for (var sample = 0; sample < samples; sample++)
                    {
                        var power = -(mass * rocof[sample]) - (damping * frequency[sample]);
                        over = power - resource.HeadroomUp > over ? power - resource.HeadroomUp : over;
                        over = -power - resource.HeadroomDown > over ? -power - resource.HeadroomDown : over;
                    }

                    (most, worst) = over > most ? (over, ([.. frequency], [.. rocof])) : (most, worst);
                }

                return true;
            });
            if (worst is not var (frequencies, rocofs))
            {
                return cost.Value();
            }

            foreach (var (resource, inertia, damping) in shares)
            {
                foreach (var (frequency, rocof) in frequencies.Zip(rocofs))
                {
                    if ((perInertia * resource.Inertia.Max * Math.Abs(rocof)) + (resource.Damping.Max * Math.Abs(frequency)) >
                        Math.Min(resource.HeadroomUp, resource.HeadroomDown))
                    {
                        var row = solver.MakeConstraint(-resource.HeadroomDown, resource.HeadroomUp);
                        row.SetCoefficient(inertia, -perInertia * rocof);
                        row.SetCoefficient(damping, -frequency);
                    }
                }
            }
        }

        throw new InvalidOperationException("The plain LP has no optimum.");

        Variable Variable(Interval bounds, double price, Constraint total)
        {
            var variable = solver.MakeNumVar(bounds.Min, bounds.Max, string.Empty);
            cost.SetCoefficient(variable, price);
            total.SetCoefficient(variable, 1);
            return variable;
        }
    }
}
