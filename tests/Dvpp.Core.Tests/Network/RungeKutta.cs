namespace Dvpp.Core.Tests.Network;

/// <summary>
/// The classical explicit method with a fixed step: the tests' own integrator, which shares nothing with the product's.
/// </summary>
internal static class RungeKutta
{
    /// <summary>
    /// The state at the start of each step. The rates are given that start too, so no step straddles a disturbance.
    /// </summary>
    public static IEnumerable<(double Time, double[] State)> Follow(
        double[] state, double step, double end, Func<double, double[], double[]> rates)
    {
        for (var count = 0; count * step < end; count++)
        {
            var time = Math.Round(count * step, 9);
            yield return (time, state);
            var first = rates(time, state);
            var second = rates(time, Moved(first, step / 2));
            var third = rates(time, Moved(second, step / 2));
            var fourth = rates(time, Moved(third, step));
            state = Moved(
                [.. first.Select((rate, index) => rate + (2 * second[index]) + (2 * third[index]) + fourth[index])], step / 6);
        }

        double[] Moved(double[] rate, double span) => [.. state.Select((value, index) => value + (span * rate[index]))];
    }
}
