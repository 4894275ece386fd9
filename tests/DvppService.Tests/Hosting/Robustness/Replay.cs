using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace DvppService.Tests.Hosting.Robustness;

/// <summary>
/// The swing and governor equations of a request's grid, sampled through the matrix exponential. It shares nothing with the
/// engine, and holds for the stiff grids that mutations make. Samples can only understate a peak.
/// </summary>
internal static class Replay
{
    private const int SamplesBetweenSteps = 40;
    private const int TaylorTerms = 8;
    private const double TailS = 30;

    /// <summary>Deviation in Hz and slope in Hz/s, with steps at the given times and the plant at the given setting.</summary>
    public static IEnumerable<(double Deviation, double Slope)> Run(
        JsonNode grid, double hertzPerUnit, double inertia, double damping, IEnumerable<(double AtS, double Power)> steps)
    {
        var mass = 2 * ((double)grid["inertia"]! + inertia) / (double)grid["nominalFrequencyHz"]!;
        var drag = ((double)grid["damping"]! + damping) / hertzPerUnit;
        var (gain, lagS) = ((double)grid["governorGain"]! / hertzPerUnit, (double)grid["governorTimeS"]!);

        // The state is deviation, governor power and imbalance. A governor with no lag is more damping.
        var rates = Matrix<double>.Build.DenseOfRowArrays(
            [-(drag + (lagS > 0 ? 0 : gain)) / mass, 1 / mass, 1 / mass],
            lagS > 0 ? [-gain / lagS, -1 / lagS, 0] : [0, 0, 0],
            [0, 0, 0]);
        var state = Vector<double>.Build.Dense(3);
        var moments = steps.GroupBy(step => step.AtS).OrderBy(moment => moment.Key).ToList();
        for (var index = 0; index < moments.Count; index++)
        {
            state[2] += moments[index].Sum(step => step.Power);
            var spanS = index + 1 < moments.Count ? moments[index + 1].Key - moments[index].Key : TailS;
            var growth = ExponentialLessOne(rates * (spanS / SamplesBetweenSteps));
            for (var sample = 0; sample < SamplesBetweenSteps; sample++)
            {
                yield return (state[0], rates.Row(0) * state);
                state += growth * state;
            }
        }
    }

    // Scaling and squaring on exp(A) - I, which keeps the slow mode's digits beside a very fast one.
    private static Matrix<double> ExponentialLessOne(Matrix<double> matrix)
    {
        var halvings = Math.Clamp(Math.ILogB(matrix.InfinityNorm()), -5, 1024) + 5;
        var small = matrix * Math.ScaleB(1, -halvings);
        var (sum, term) = (small, small);
        for (var order = 2; order <= TaylorTerms; order++)
        {
            term = term * small / order;
            sum += term;
        }

        for (var doubling = 0; doubling < halvings; doubling++)
        {
            sum = (2 * sum) + (sum * sum);
        }

        return sum;
    }
}
