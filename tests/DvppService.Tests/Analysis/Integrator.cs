using System.Text.Json.Nodes;

namespace DvppService.Tests.Analysis;

/// <summary>
/// The swing equation by Runge-Kutta, straight from a per-unit request. It shares nothing with the engine's closed forms,
/// its searches or its conversion of units.
/// </summary>
internal sealed class Integrator
{
    /// <summary>Times in the tests are multiples of this. Sampling misses a smooth peak by about 1e-6 of it.</summary>
    public const double StepS = 0.02;

    private readonly double[] deviation;
    private readonly double[] slope;
    private readonly double nominalHz;
    private readonly double offsetHz;

    /// <summary>Integrates the response to a step of 1 p.u.; any sequence of steps is a sum of these.</summary>
    public Integrator(JsonNode study, double inertia, double damping, double durationS = 700)
    {
        double Grid(string field) => study.At($"grid.{field}") is null ? 0 : study.Number($"grid.{field}");
        var (mass, drag, gain, lag) =
            (2 * (Grid("inertia") + inertia), Grid("damping") + damping, Grid("governorGain"), Grid("governorTimeS"));
        (double F, double G) Rate(double f, double g) => ((1 + g - (drag * f)) / mass, (-g - (gain * f)) / lag);

        (nominalHz, offsetHz) = (Grid("nominalFrequencyHz"), Grid("initialDeviationHz"));
        (deviation, slope) = (new double[Index(durationS) + 1], new double[Index(durationS) + 1]);
        var (frequency, governor) = (0.0, 0.0);
        for (var i = 0; i < deviation.Length; i++)
        {
            var a = Rate(frequency, governor);
            var b = Rate(frequency + (StepS / 2 * a.F), governor + (StepS / 2 * a.G));
            var c = Rate(frequency + (StepS / 2 * b.F), governor + (StepS / 2 * b.G));
            var d = Rate(frequency + (StepS * c.F), governor + (StepS * c.G));
            (deviation[i], slope[i]) = (nominalHz * frequency, nominalHz * a.F);
            frequency += StepS / 6 * (a.F + (2 * b.F) + (2 * c.F) + d.F);
            governor += StepS / 6 * (a.G + (2 * b.G) + (2 * c.G) + d.G);
        }
    }

    public static IEnumerable<double> Times(double fromS, double untilS, int every = 1) =>
        Enumerable.Range(0, ((Index(untilS) - Index(fromS)) / every) + 1).Select(i => fromS + (i * every * StepS));

    public double DeviationHz(IReadOnlyList<(double TimeS, double Power)> steps, double timeS) =>
        offsetHz + Sum(deviation, steps, timeS);

    public double RocofHzPerS(IReadOnlyList<(double TimeS, double Power)> steps, double timeS) => Sum(slope, steps, timeS);

    public double Power(IReadOnlyList<(double TimeS, double Power)> steps, double timeS, double inertia, double damping) =>
        -((2 * inertia * RocofHzPerS(steps, timeS)) + (damping * DeviationHz(steps, timeS))) / nominalHz;

    private static int Index(double timeS) => (int)Math.Round(timeS / StepS);

    private static double Sum(double[] response, IReadOnlyList<(double TimeS, double Power)> steps, double timeS)
    {
        var sum = 0.0;
        for (var j = 0; j < steps.Count; j++)
        {
            var age = Index(timeS - steps[j].TimeS);
            sum += age < 0 ? 0 : steps[j].Power * response[Math.Min(age, response.Length - 1)];
        }

        return sum;
    }
}
