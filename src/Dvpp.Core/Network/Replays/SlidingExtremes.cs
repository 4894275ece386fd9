namespace Dvpp.Core.Network.Replays;

/// <summary>The extremes of a sampled step response over each run of ages that a window of a given width allows.</summary>
internal sealed class SlidingExtremes(double[] response, int width)
{
    private readonly int[] highest = Slide(response, width, 1);
    private readonly int[] lowest = Slide(response, width, -1);

    /// <summary>The largest factor × response over the ages from oldest - width to oldest. At a negative age it is 0.</summary>
    public (double Value, int Age) Largest(int oldest, double factor)
    {
        if (oldest < 0)
        {
            return (0, -1);
        }

        var age = factor > 0 ? highest[oldest] : lowest[oldest];
        var value = factor * response[age];
        return value < 0 && oldest < width ? (0, -1) : (value, age);
    }

    /// <summary>The queue holds the ages that can still become the extreme, best first.</summary>
    private static int[] Slide(double[] response, int width, int sign)
    {
        int[] best = new int[response.Length], queue = new int[response.Length];
        for (int age = 0, head = 0, tail = 0; age < response.Length; age++)
        {
            while (tail > head && sign * response[queue[tail - 1]] <= sign * response[age])
            {
                tail--;
            }

            queue[tail++] = age;
            head += queue[head] < age - width ? 1 : 0;
            best[age] = queue[head];
        }

        return best;
    }
}
